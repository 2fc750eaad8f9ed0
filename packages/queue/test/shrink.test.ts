import { expect } from "@effect/vitest"
import { Deferred, Effect, Fiber } from "effect"
import { markPresent } from "../src/internal/upkeep/presence.ts"
import { dropUnfinishedIndexes } from "../src/internal/upkeep/shrink/shrink.ts"
import { watchTableSize } from "../src/internal/upkeep/shrink/watch.ts"
import { eventually, scene, suite } from "./Harness.ts"

suite("The table of jobs", (it) => {
  it.effect("shrinks once a long-held snapshot ends, though delayed jobs lay at its end", () =>
    Effect.gen(function* () {
      const { sql, queue, add, addMany, work, get, makeDue } = yield* scene
      const megabytes = Effect.map(
        sql`SELECT pg_total_relation_size('pinwork.jobs') / 1e6::float8 AS size`,
        ([{ size }]) => size
      )
      const chore = watchTableSize()
      yield* markPresent
      yield* sql`ALTER TABLE pinwork.jobs SET (autovacuum_enabled = false)`
      yield* sql`UPDATE pinwork.last_maintenance SET shrunk_at = now()`

      const [taken, release] = [yield* Deferred.make(), yield* Deferred.make()]
      const snapshot = yield* sql`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ`.pipe(
        Effect.andThen(sql`SELECT`),
        Effect.andThen(Deferred.succeed(taken, undefined)),
        Effect.andThen(Deferred.await(release)),
        sql.withTransaction,
        Effect.forkChild
      )
      yield* Deferred.await(taken)
      yield* addMany(20_000)
      yield* sql`UPDATE pinwork.jobs SET priority = 1 WHERE queue = ${queue}`
      const delayed = yield* Effect.replicateEffect(add(1, { delayMs: 86_400_000 }), 3)
      const before = yield* Effect.forEach(delayed, get)
      yield* sql`DELETE FROM pinwork.jobs WHERE priority = 1`

      yield* Effect.replicateEffect(chore, 2)
      expect(yield* megabytes).toBeGreaterThan(9)
      yield* Deferred.succeed(release, undefined)
      yield* Fiber.join(snapshot)
      // Other tests' transactions on this server hold vacuum back too.
      yield* eventually(Effect.andThen(chore, megabytes), (size) => size < 2)

      expect(yield* Effect.forEach(delayed, get)).toEqual(before)
      yield* Effect.forEach(delayed, makeDue)
      expect(yield* work({ Count: () => Effect.void })).toBe(3)
    })
  )

  it.effect("loses the index that an interrupted rebuild left, and no other", () =>
    Effect.gen(function* () {
      const { sql, addMany } = yield* scene
      yield* addMany(2)
      for (const name of ["jobs_ready_ccnew1", "of_the_user"]) {
        yield* Effect.flip(sql.unsafe(`CREATE UNIQUE INDEX CONCURRENTLY ${name} ON pinwork.jobs (queue)`).unprepared)
      }
      yield* dropUnfinishedIndexes
      expect(yield* sql`SELECT indexrelid::regclass::text AS name FROM pg_index WHERE NOT indisvalid`).toEqual([
        { name: expect.stringContaining("of_the_user") }
      ])
    })
  )
})
