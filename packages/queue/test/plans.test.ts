import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { scene, suite } from "./Harness.ts"

suite("Plans made while the queue was empty", (it) => {
  it.effect("claim and settle a job without reading the backlog", () =>
    Effect.gen(function* () {
      const { sql, leases, addMany, take } = yield* scene
      const read = sql`SELECT idx_tup_fetch + seq_tup_read AS rows FROM pg_stat_xact_user_tables WHERE relid = 'pinwork.jobs'::regclass`
      const workTwo = Effect.gen(function* () {
        const [first, second] = yield* take({ max: 2 })
        yield* leases.complete(first.lease)
        yield* leases.snooze(second.lease, 60_000)
      })
      yield* sql`VACUUM ANALYZE pinwork.jobs`

      // One transaction keeps to one connection, and so to its plans.
      const [, , , [before], , [after]] = yield* sql.withTransaction(
        Effect.all([addMany(2), workTwo, addMany(3000), read, workTwo, read])
      )
      expect(after.rows - before.rows).toBeLessThan(50)
    })
  )
})

suite("A list over many applications, one of which has all the jobs", (it) => {
  it.effect("reads each job once at most", () =>
    Effect.gen(function* () {
      const { sql, jobs, leases, addMany, take } = yield* scene
      yield* sql`INSERT INTO pinwork.applications (name, hash) SELECT 'empty-' || n, 'xxh3' FROM generate_series(1, 200) n`
      yield* addMany(2000)
      const taken = yield* take({ max: 100 })
      yield* Effect.forEach(taken.slice(50), ({ lease }) => leases.complete(lease), { concurrency: 50 })
      yield* sql`VACUUM ANALYZE pinwork.applications, pinwork.jobs, pinwork.finished_jobs`
      const read = sql`
        SELECT sum(idx_tup_fetch + seq_tup_read)::integer AS rows FROM pg_stat_xact_user_tables
        WHERE relid IN ('pinwork.jobs'::regclass, 'pinwork.finished_jobs'::regclass)`

      for (const state of [undefined, "pending", "running", "completed", "failed"]) {
        const [[before], page, [after]] = yield* sql.withTransaction(
          Effect.all([read, jobs.listAllDocuments({ kind: "Nope", state }), read])
        )
        expect(page.items).toEqual([])
        expect(after.rows - before.rows, state).toBeLessThan(2500)
      }
      expect((yield* jobs.listAllDocuments({ state: "running" })).items).toHaveLength(50)
    })
  )
})
