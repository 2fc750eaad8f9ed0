import { Application, Name } from "@pinwork/domain"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import { type Partition, Router } from "./Router.ts"

/** How many applications' partitions a process remembers. */
const capacity = 100_000

const isName = Schema.is(Name)
const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ partition: Schema.Int })))

const missesApp = (error: unknown): boolean =>
  Predicate.isTagged(error, "NotFound") && Predicate.hasProperty(error, "resource") && error.resource === "application"

/** Finds an application's partition. A name that is unknown or malformed leads to partition 0, which refuses it. */
export class Directory extends Context.Service<
  Directory,
  {
    /** Asks the database. */
    lookUp(app: unknown): Effect.Effect<Partition, SqlError>
    /** Makes a call where the application was last seen, and again if it has since been made anew elsewhere. */
    inApp<A, E, R>(
      app: unknown,
      call: (partition: Partition) => Effect.Effect<A, E, R>
    ): Effect.Effect<A, E | SqlError, R>
  }
>()("pinwork/partitions/Directory") {
  static readonly layer: Layer.Layer<Directory, never, Router> = Layer.effect(
    Directory,
    Effect.gen(function* () {
      const { home, known, find } = yield* Router
      const seen = new Map<unknown, Partition>()

      const lookUp = Effect.fnUntraced(function* (app: unknown) {
        if (!isName(app) || app === Application.defaultName) return home
        const [row] = decode(yield* home.sql`SELECT partition FROM pinwork.app_placements WHERE app = ${app}`)
        if (row === undefined) return (seen.delete(app), home)
        const partition = (yield* find(row.partition)) ?? home
        if (seen.size >= capacity) seen.clear()
        return (seen.set(app, partition), partition)
      })

      const inApp = <A, E, R>(app: unknown, call: (partition: Partition) => Effect.Effect<A, E, R>) => {
        if (app === undefined || app === Application.defaultName) return call(home)
        return Effect.suspend(() => {
          const likely = known().length === 1 ? home : seen.get(app)
          if (likely === undefined) return Effect.flatMap(lookUp(app), call)
          return Effect.catchIf(call(likely), missesApp, (error) =>
            Effect.flatMap(lookUp(app), (actual) => (actual === likely ? Effect.fail(error) : call(actual)))
          )
        })
      }

      return Directory.of({ lookUp, inApp })
    })
  )
}
