import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { Queues } from "../src/index.ts"
import { numbers, Resize, scene, suite } from "./Harness.ts"

const racing = (take) =>
  Effect.map(Effect.replicateEffect(take({ max: 2 }), 8, { concurrency: 8 }), (all) => all.flat())

suite("Queues", (it) => {
  it.effect("a setting that is left out is kept, and null clears it", () =>
    Effect.gen(function* () {
      const { queue, configure } = yield* scene
      const rate = { limit: 5, perMs: 10 }
      yield* configure({ paused: true, concurrency: 3, rate })
      expect(yield* configure({ concurrency: null })).toEqual({
        name: queue,
        paused: true,
        concurrency: null,
        concurrencyPerApp: null,
        rate,
        concurrencyPerGroup: null,
        ratePerGroup: null
      })
      expect((yield* Effect.flip(configure({ concurrency: 0 }))).issues[0].path).toBe("/concurrency")
    })
  )

  it.effect("a paused queue gives nothing until it is resumed, which wakes its workers", () =>
    Effect.gen(function* () {
      const { add, take, start, configure, reaches } = yield* scene
      yield* configure({ paused: true })
      const id = yield* add(1)
      yield* start({ Count: () => Effect.void }, { pollInterval: "1 hour" })
      expect(yield* take()).toEqual([])
      yield* configure({ paused: false })
      yield* reaches(id, "completed")
    })
  )

  it.effect("racing claims never pass the queue's concurrency", () =>
    Effect.gen(function* () {
      const { leases, addMany, take, configure } = yield* scene
      yield* configure({ concurrency: 3 })
      yield* addMany(20)
      const taken = yield* racing(take)
      expect(taken).toHaveLength(3)
      yield* leases.complete(taken[0].lease)
      expect(yield* racing(take)).toHaveLength(1)
    })
  )

  it.effect("a rate holds over every window, and a waiting poll gets its job when the window moves", () =>
    Effect.gen(function* () {
      const { addMany, take, configure } = yield* scene
      yield* configure({ rate: { limit: 3, perMs: 60 } })
      yield* addMany(12)
      const taken = yield* Effect.replicateEffect(take({ max: 1, waitMs: 30_000 }), 12, { concurrency: 12 })
      const starts = taken.map(([{ job }]) => job.startedAt.epochMilliseconds).toSorted()
      expect(Math.min(...starts.slice(3).map((start, index) => start - starts[index]))).toBeGreaterThan(60)
    })
  )

  it.effect("an application at its cap does not hold up another's single job, however long its backlog", () =>
    Effect.gen(function* () {
      const { app, queue, sql, add, addMany, take, configure } = yield* scene
      const other = yield* scene
      yield* addMany(100)
      yield* configure({ concurrencyPerApp: 2 })
      yield* addMany(100_000, () => ({ priority: 9 }))
      expect(yield* racing(take)).toHaveLength(2)
      yield* add(-1, { app: other.app })

      // What a claim reads is counted, since its time would prove nothing.
      const read = sql`SELECT idx_tup_fetch + seq_tup_read AS rows FROM pg_stat_xact_user_tables WHERE relid = 'pinwork.jobs'::regclass`
      const [[before], taken, [after]] = yield* sql.withTransaction(Effect.all([read, take(), read]))
      expect(taken).toMatchObject([{ job: { app: other.app, queue } }])
      expect(after.rows - before.rows).toBeLessThan(30)

      yield* configure({ concurrencyPerApp: null })
      expect(yield* take({ max: 5 })).toMatchObject(Array(5).fill({ job: { app } }))
    })
  )

  it.effect("a claim reads no job that is due later, blocked, or of another kind", () =>
    Effect.gen(function* () {
      const { app, queue, sql, jobs, add, addMany, take } = yield* scene
      yield* addMany(1000, () => ({ delayMs: 60_000 }))
      yield* addMany(1000, () => ({ orderKey: "line" }))
      yield* jobs.enqueueMany(Resize, Array(1000).fill({ payload: { width: 1 }, queue }), { app })
      yield* take({ kinds: ["Count"] })
      yield* add(-1)

      const read = sql`SELECT idx_tup_fetch + seq_tup_read AS rows FROM pg_stat_xact_user_tables WHERE relid = 'pinwork.jobs'::regclass`
      const [[before], taken, [after]] = yield* sql.withTransaction(
        Effect.all([read, take({ kinds: ["Count"] }), read])
      )
      expect(numbers(taken)).toEqual([-1])
      expect(after.rows - before.rows).toBeLessThan(10)
    })
  )

  it.effect("statistics count each state, and show what is due but unclaimed", () =>
    Effect.gen(function* () {
      const { app, queue, sql, jobs, leases, add, addMany, take, stats } = yield* scene
      const other = yield* scene
      yield* addMany(4)
      const [done, failed, cancelled] = yield* take()
      yield* leases.complete(done.lease)
      yield* leases.fail(failed.lease, { message: "no", retry: false })
      yield* jobs.cancel(cancelled.job.id, { app })
      yield* add(5, { delayMs: 60_000 })
      expect(yield* stats).toMatchObject({ oldestDueAgeMs: null, due: [] })

      const { id } = yield* jobs.enqueue(Resize, { width: 1 }, { app, queue, priority: -5 })
      yield* jobs.enqueue(Resize, { width: 2 }, { app, queue })
      yield* sql`UPDATE pinwork.jobs SET run_at = now() - interval '1 hour' WHERE id = ${id}`
      yield* add(6, { app: other.app })
      yield* sql`SELECT pinwork.fold_tallies()`
      const mine = yield* stats
      expect(mine.counts).toEqual({ pending: 3, running: 1, completed: 1, failed: 1, cancelled: 1, quarantined: 0 })
      expect(mine.due).toEqual([{ kind: "Resize", version: 2, oldestDueAgeMs: mine.oldestDueAgeMs }])
      expect(mine.oldestDueAgeMs).toBeGreaterThanOrEqual(3_600_000)

      const { list } = yield* Queues
      expect((yield* list()).items.find(({ name }) => name === queue).counts.pending).toBe(4)
      expect((yield* list({ app: other.app })).items).toMatchObject([
        { name: queue, counts: { pending: 1, running: 0 } }
      ])
      const first = yield* list({ limit: 1 })
      expect((yield* list({ cursor: first.next })).items).toHaveLength((yield* list()).items.length - 1)
    })
  )
})
