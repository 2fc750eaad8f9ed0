import * as PgClient from "@effect/sql-pg/PgClient"
import * as PgConnection from "@effect/sql-pg/PgConnection"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import * as Latch from "effect/Latch"
import * as Layer from "effect/Layer"
import * as Queue from "effect/Queue"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import type { Fragment } from "effect/sql/Statement"
import { randomUUID } from "node:crypto"
import * as Connector from "./connection/Connector.ts"
import * as Foreign from "./foreign/Foreign.ts"
import { ownSqlOf } from "./ownSql.ts"
import { type Receiver, Sidelines } from "./partitions/Sidelines.ts"
import * as SchemaName from "./schemaName.ts"

/** `NOTIFY` takes a server-wide lock at commit, so a process sends at most one in this time. */
const throttle = "5 millis"

/** How `pinwork.hint_at_commit` starts a hint. It also stands for transactions that have yet to commit. */
const shared = "shared "

/** The pauses after which such a hint is delivered again. */
const repeatsMs = [25, 50, 100, 200]

/**
 * Tells this process and others that something is worth a look. A hint may be lost, late or spurious, and none
 * reaches a listener behind a pooler in transaction mode, so whoever listens must also poll.
 */
export class Hints extends Context.Service<
  Hints,
  {
    /** Sends a hint once the caller's transaction, if there is one, has committed. It never waits or fails. */
    send(topic: string): Effect.Effect<void>
    /**
     * Runs a write of one statement, and then sends a hint. In a process that has been quiet, the hint leaves with the
     * statement's own commit instead, a round trip sooner. `write` selects `hinted`.
     * A `NOTIFY` that Postgres refuses fails that statement, so the caller must try again: the second try carries none.
     */
    sendWith<A extends { readonly hinted: boolean }, E>(
      topic: string,
      write: (hinted: Fragment) => Effect.Effect<A, E>
    ): Effect.Effect<A, E>
    /** Calls back on each hint about a topic, until the scope closes. */
    listen(topic: string, onHint: () => void): Effect.Effect<void, never, Scope.Scope>
  }
>()("pinwork/postgres/Hints") {
  /** Opens a connection of its own the first time that anyone listens. */
  static readonly layer: Layer.Layer<Hints, never, PgClient.PgClient> = Layer.effect(
    Hints,
    Effect.gen(function* () {
      const sql = ownSqlOf(yield* PgClient.PgClient)
      // What `'pinwork'` stands for in SQL, so that a function's own `pg_notify` reaches the same listeners.
      const channel = SchemaName.quoted(SchemaName.of(sql))
      const origin = `${randomUUID()} `
      const listeners = new Map<string, Set<() => void>>()
      const unsent = new Set<string>()
      const hasUnsent = Latch.makeUnsafe()
      const hasListener = Latch.makeUnsafe()
      /** The last hint was accepted, and the throttle has run out since. */
      let quiet = true

      const deliver = (topic: string): void => listeners.get(topic)?.forEach((onHint) => onHint())

      const repeating = yield* FiberMap.make<string>()
      const repeat = (topic: string) => {
        const again = Effect.sync(() => deliver(topic))
        return FiberMap.run(
          repeating,
          topic,
          Effect.forEach(repeatsMs, (ms) => Effect.delay(again, ms))
        )
      }

      const flush = Effect.suspend(() => {
        const payloads = [...unsent].map((topic) => origin + topic)
        unsent.clear()
        hasUnsent.closeUnsafe()
        if (payloads.length === 0) return Effect.void
        return sql`SELECT pg_notify(${channel}, payload) FROM unnest(${payloads}::text[]) AS payload`
      }).pipe(Effect.isSuccess, Effect.withTracerEnabled(false))

      const hear: Receiver = Effect.fnUntraced(function* (notifications) {
        // Anything may have happened while nobody was listening.
        for (const topic of listeners.keys()) deliver(topic)
        while (true) {
          for (const { payload } of yield* Queue.takeAll(notifications)) {
            const topic = payload.slice(payload.indexOf(" ") + 1)
            if (!payload.startsWith(origin)) deliver(topic)
            if (payload.startsWith(shared)) yield* repeat(topic)
          }
        }
      })
      const receive =
        (yield* Sidelines)?.listen(channel, hear) ??
        PgConnection.make(Connector.of(sql.config)?.direct?.config ?? sql.config).pipe(
          Effect.flatMap((connection) => connection.listen(channel)),
          Effect.flatMap(hear),
          Effect.scoped,
          Effect.ignoreCause,
          Effect.repeat(Schedule.spaced("1 second"))
        )

      // A script that enqueues and exits still wakes the workers.
      yield* Effect.addFinalizer(() => flush)
      yield* hasUnsent.await.pipe(
        Effect.andThen(Effect.uninterruptible(flush)),
        Effect.tap(Effect.sleep(throttle)),
        Effect.map((accepted) => (quiet = accepted && !hasUnsent.isOpen())),
        Effect.forever,
        Effect.forkScoped
      )
      yield* Effect.forkScoped(Effect.andThen(hasListener.await, receive))

      const announce = (topic: string, hinted: boolean) =>
        Effect.sync(() => {
          if (!hinted) unsent.add(topic)
          quiet = false
          hasUnsent.openUnsafe()
          deliver(topic)
        })

      // Nothing tells when another library's transaction commits, so it carries its own hints.
      const atCommit = (topic: string): Fragment => sql`pinwork.hint_at_commit(${topic})`
      const send = (topic: string) =>
        Effect.withFiber((fiber) => {
          const joined = Foreign.current(sql, fiber)
          joined?.last.set(`${channel} ${topic}`, sql`SELECT ${atCommit(topic)}`)
          return joined === undefined ? sql.afterCommit(announce(topic, false)) : Effect.void
        })

      // The lock lets one write at a time carry a hint, in all processes, so no two commits wait in line for `NOTIFY`.
      const carry = (topic: string): Fragment => sql`
        CASE WHEN pg_try_advisory_xact_lock(hashtextextended('pinwork.hints', 0))
        THEN pg_notify(${channel}, ${origin + topic}) IS NOT NULL ELSE false END`
      const carryNothing = sql.literal("false")

      return Hints.of({
        send,
        sendWith: (topic, write) =>
          Effect.withFiber((fiber) => {
            if (Foreign.current(sql, fiber) !== undefined) return write(atCommit(topic))
            const carries = quiet && Context.getOrUndefined(fiber.context, sql.transactionService) === undefined
            if (carries) quiet = false
            return Effect.tap(write(carries ? carry(topic) : carryNothing), ({ hinted }) =>
              hinted ? announce(topic, true) : send(topic)
            )
          }),
        listen: (topic, onHint) =>
          Effect.acquireRelease(
            Effect.sync(() => {
              listeners.set(topic, (listeners.get(topic) ?? new Set<() => void>()).add(onHint))
              hasListener.openUnsafe()
            }),
            () =>
              Effect.sync(() => {
                const others = listeners.get(topic)
                others?.delete(onHint)
                if (others?.size === 0) listeners.delete(topic)
              })
          )
      })
      // A test's clock must not stop the throttle, or no second hint would ever leave.
    }).pipe(Effect.provideService(Clock.Clock, Clock.Clock.defaultValue()))
  )
}
