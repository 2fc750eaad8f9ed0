import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { pruneGroups } from "../src/internal/upkeep/chores.ts"
import { numbers, Resize, scene, suite } from "./Harness.ts"

const racing = (take, max) =>
  Effect.map(
    Effect.replicateEffect(
      Effect.suspend(() => take({ max, leaseMs: 60_000 + ++claims })),
      8,
      { concurrency: 8 }
    ),
    (all) => all.flat()
  )
// Requests for leases of different lengths cannot share a statement, and so really race.
let claims = 0

const groupsOf = (leases) => leases.map(({ job }) => job.group)
const perGroup = (leases) => Object.values(Object.groupBy(leases, ({ job }) => `${job.app} ${job.group}`))

suite("Limits for each group", (it) => {
  it.effect("hold exactly for 10,000 groups under racing claims and heartbeats", () =>
    Effect.gen(function* () {
      const { sql, queue, addMany, take, configure } = yield* scene
      yield* configure({ concurrencyPerGroup: 1 })
      yield* addMany(20_000, (n) => ({ group: `customer-${n % 10_000}` }))
      const taken = yield* racing(take, 1000)
      const renew = sql`UPDATE pinwork.jobs SET lease_ms = lease_ms + 1 WHERE queue = ${queue} AND stage = 'running'`
      taken.push(...(yield* Effect.all([racing(take, 1000), renew], { concurrency: 2 }))[0])
      expect(taken).toHaveLength(10_000)
      expect(new Set(groupsOf(taken)).size).toBe(10_000)
    })
  )

  it.effect("span kinds and priorities, count each application apart, and spare jobs with no group", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, leases, addMany, take, configure } = yield* scene
      const other = yield* scene
      yield* addMany(6, (n) => ({ group: "a", priority: n % 2 }))
      yield* jobs.enqueue(Resize, { width: 1 }, { app, queue, group: "a", priority: 2 })
      yield* other.addMany(4, () => ({ queue, group: "a" }))
      yield* addMany(5)
      yield* configure({ concurrencyPerGroup: 2 })
      const taken = yield* take()
      expect(taken.slice(0, 2).map(({ job }) => job.priority)).toEqual([2, 1])
      expect(perGroup(taken).map(({ length }) => length)).toEqual([2, 2, 5])

      yield* leases.fail(taken[0].lease, { message: "no", retry: false })
      yield* jobs.retry(taken[0].job.id, { app })
      expect(yield* racing(take, 5)).toMatchObject([{ job: { id: taken[0].job.id } }])
      yield* configure({ concurrencyPerGroup: null })
      expect(yield* take()).toHaveLength(7)
    })
  )

  it.effect("hold together with those of the application and the queue", () =>
    Effect.gen(function* () {
      const { app, queue, addMany, take, configure } = yield* scene
      const other = yield* scene
      yield* configure({ concurrencyPerGroup: 2, concurrencyPerApp: 3, concurrency: 5 })
      yield* addMany(30, (n) => ({ group: `g${n % 5}` }))
      yield* other.addMany(30, (n) => ({ queue, group: `g${n % 5}` }))
      const taken = yield* racing(take, 4)
      expect(taken).toHaveLength(5)
      expect(taken.filter(({ job }) => job.app === app)).toHaveLength(3)
      expect(Math.max(...perGroup(taken).map(({ length }) => length))).toBe(2)
    })
  )

  it.effect("take the highest priority first, over its whole range", () =>
    Effect.gen(function* () {
      const { addMany, take, configure } = yield* scene
      yield* configure({ concurrencyPerGroup: 100 })
      const priorities = [1000, 999, 10, 0, -1, -1000]
      yield* addMany(6, (n) => ({ group: `é ${n}`, priority: priorities[5 - n] }))
      const taken = (yield* Effect.replicateEffect(take({ max: 2 }), 3)).flat()
      expect(taken.map(({ job }) => job.priority)).toEqual(priorities)
    })
  )

  it.effect("serve the groups in turn, and each group's jobs in order", () =>
    Effect.gen(function* () {
      const { addMany, take, configure, stats } = yield* scene
      yield* configure({ concurrencyPerGroup: 100 })
      yield* addMany(6, (n) => ({ group: ["a", "a", "a", "a", "b", "c"][n] }))
      expect((yield* stats).due).toMatchObject([{ kind: "Count" }])
      expect(numbers((yield* Effect.replicateEffect(take({ max: 1 }), 6)).flat())).toEqual([0, 4, 5, 1, 2, 3])
    })
  )

  it.effect("let one group's backlog hold up no other, and cost no claim anything", () =>
    Effect.gen(function* () {
      const { sql, add, addMany, take, configure } = yield* scene
      yield* configure({ concurrencyPerGroup: 2, ratePerGroup: { limit: 5, perMs: 60_000 } })
      yield* addMany(10_000, () => ({ group: "noisy", priority: 9 }))
      expect(yield* take()).toHaveLength(2)
      yield* add(-1, { group: "quiet" })

      const read = sql`SELECT idx_tup_fetch + seq_tup_read AS rows FROM pg_stat_xact_user_tables WHERE relid = 'pinwork.jobs'::regclass`
      const [[before], taken, [after]] = yield* sql.withTransaction(Effect.all([read, take(), read]))
      expect(numbers(taken)).toEqual([-1])
      expect(after.rows - before.rows).toBeLessThan(30)
    })
  )

  it.effect("keep a rate over every window, and wake a worker when the window moves", () =>
    Effect.gen(function* () {
      const { sql, queue, addMany, start, reaches, configure } = yield* scene
      yield* configure({ ratePerGroup: { limit: 3, perMs: 100 } })
      const ids = yield* addMany(24, (n) => ({ group: `g${n % 2}` }))
      for (const concurrency of [1, 5])
        yield* start({ Count: () => Effect.void }, { concurrency, pollInterval: "1 hour" })
      const jobs = yield* Effect.forEach(ids, (id) => reaches(id, "completed"))
      for (const group of Object.values(Object.groupBy(jobs, ({ group }) => group))) {
        const starts = group.map(({ startedAt }) => startedAt.epochMilliseconds).toSorted()
        expect(Math.min(...starts.slice(3).map((start, index) => start - starts[index]))).toBeGreaterThan(100)
      }

      yield* sql`UPDATE pinwork.group_starts SET started_at = started_at - interval '1 hour' WHERE group_key = 'g0'`
      yield* configure({ ratePerGroup: { limit: 3, perMs: 600_000 } })
      yield* pruneGroups
      expect(yield* sql`SELECT DISTINCT group_key FROM pinwork.group_starts WHERE queue = ${queue}`).toEqual([
        { group_key: "g1" }
      ])
    })
  )
})

suite("A claim for one application", (it) => {
  for (const settings of [{}, { concurrencyPerApp: 9 }, { concurrencyPerGroup: 9 }]) {
    it.effect(`takes no other's jobs, under ${JSON.stringify(settings)}`, () =>
      Effect.gen(function* () {
        const [first, second, third] = yield* Effect.replicateEffect(scene, 3)
        yield* first.configure(settings)
        for (const each of [first, second, third])
          yield* each.addMany(2, (n) => ({ queue: first.queue, group: `g${n}` }))
        expect(yield* first.take({ app: "no-such-app" })).toEqual([])
        const taken = [...(yield* first.take({ app: second.app, max: 1 })), ...(yield* first.take({ app: second.app }))]
        expect(taken.map(({ job }) => job.app)).toEqual([second.app, second.app])
        expect(yield* first.take()).toHaveLength(4)
      })
    )
  }
})
