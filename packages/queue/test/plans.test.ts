import { expect } from "@effect/vitest"
import { Variant } from "@pinwork/domain"
import { Context, Effect } from "effect"
import { scene, suite } from "./Harness.ts"

const rowsRead = (sql) =>
  Effect.map(
    sql`SELECT idx_tup_fetch + seq_tup_read AS rows FROM pg_stat_xact_user_tables WHERE relid = 'pinwork.jobs'::regclass`,
    ([{ rows }]) => rows
  )

const claims = [
  { name: "one kind", kinds: ["Count"], cap: null, most: 50 },
  { name: "several kinds", kinds: ["Count", "Resize"], cap: null, most: 50 },
  { name: "a cap on each application", kinds: ["Count", "Resize"], cap: 100, most: 100 }
]

for (const { name, kinds, cap, most } of claims) {
  suite(`Plans made while the queue was empty, with ${name}`, (it) => {
    it.effect("claim and settle a job without reading the backlog", () =>
      Effect.gen(function* () {
        const { sql, leases, addMany, take, configure } = yield* scene
        const read = rowsRead(sql)
        const workTwo = Effect.gen(function* () {
          const [first, second] = yield* take({ max: 2, kinds })
          yield* leases.complete(first.lease)
          yield* leases.snooze(second.lease, 60_000)
        })
        yield* configure({ concurrencyPerApp: cap })
        yield* sql`VACUUM ANALYZE pinwork.jobs`

        // One transaction keeps to one connection, and so to its plans.
        const [, , , before, , after] = yield* sql.withTransaction(
          Effect.all([addMany(2), workTwo, addMany(3000), read, workTwo, read])
        )
        expect(after - before).toBeLessThan(most)
      })
    )
  })
}

suite("A claim over several kinds", (it) => {
  it.effect("does not read a backlog of a kind that its worker lacks", () =>
    Effect.gen(function* () {
      const { sql, jobs, queue, addMany, take } = yield* scene
      yield* jobs.enqueueMany(
        Variant.make("Other"),
        Array.from({ length: 3000 }, () => ({ payload: {}, queue }))
      )
      yield* addMany(2)
      const [before, taken, after] = yield* sql.withTransaction(Effect.all([rowsRead(sql), take(), rowsRead(sql)]))
      expect(taken).toHaveLength(2)
      expect(after - before).toBeLessThan(50)
    })
  )

  it.effect("passes over the jobs that an open claim has locked, however many", () =>
    Effect.gen(function* () {
      const { sql, addMany, take } = yield* scene
      const ids = yield* addMany(200)
      const outside = Effect.updateContext(Context.omit(sql.transactionService))
      const taken = yield* sql.withTransaction(
        Effect.all([take({ max: 5 }), outside(take({ max: 5 })), take({ max: 100 }), outside(take({ max: 5 }))])
      )
      expect(taken.flat().map(({ job }) => job.id)).toEqual(ids.slice(0, 115))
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
