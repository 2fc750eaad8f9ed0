/** Runs workers and background work in the added partitions. */
import { inRealTime } from "@pinwork/postgres/internal"
import { Spread } from "@pinwork/queue/internal"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Schedule from "effect/Schedule"
import * as Scope from "effect/Scope"
import { randomUUID } from "node:crypto"
import { Router } from "./Router.ts"

/** How long after its holder has died a duty is taken over. */
const term = "5 seconds"

/** `Spread`, over the router's partitions. */
export const layer: Layer.Layer<never, never, Router> = Layer.effect(
  Spread,
  Effect.gen(function* () {
    const { home, known, watch, inEachAdded } = yield* Router

    const toEach: Spread["toEach"] = Effect.fnUntraced(function* (layerOf) {
      // They wind down side by side.
      const together = yield* Scope.fork(yield* Effect.scope, "parallel")
      yield* inEachAdded(({ number, build }) =>
        Effect.flatMap(Scope.fork(together), (scope) => Scope.provide(build(layerOf(number)), scope))
      )
    })

    // Two holders at once do no harm. The duty is only there so that polls do not grow with partitions times processes.
    const asDuty: Spread["asDuty"] = Effect.fnUntraced(function* (name, work) {
      const holder = randomUUID()
      const isMine = Effect.map(
        home.sql`
          INSERT INTO pinwork.partition_duties AS duty VALUES (${name}, ${holder}, now() + ${term}::interval)
          ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, held_until = excluded.held_until
          WHERE duty.holder = excluded.holder OR duty.held_until < now()
          RETURNING 1`,
        (rows) => rows.length > 0
      )
      const giveUp = home.sql`DELETE FROM pinwork.partition_duties WHERE name = ${name} AND holder = ${holder}`
      let doing: Scope.Closeable | undefined
      yield* Effect.addFinalizer(() =>
        doing === undefined ? Effect.void : giveUp.pipe(Effect.timeout("1 second"), Effect.ignore, inRealTime)
      )
      const lifetime = yield* Scope.fork(yield* Effect.scope)

      const check = Effect.gen(function* () {
        if (known().length === 1 || (yield* isMine) === (doing !== undefined)) return
        const done = doing
        doing = done === undefined ? yield* Scope.fork(lifetime) : undefined
        if (doing !== undefined)
          yield* Scope.provide(
            toEach(() => work),
            doing
          )
        if (done !== undefined) yield* Scope.close(done, Exit.void)
      })
      yield* watch
      yield* Effect.ignore(check).pipe(
        Effect.repeat(Schedule.spaced("1 second")),
        Effect.withTracerEnabled(false),
        inRealTime,
        Effect.forkScoped
      )
    })

    return { count: () => known().length, toEach, asDuty }
  })
)
