import { expect } from "@effect/vitest"
import { Applications } from "@pinwork/store"
import { Effect, Stream } from "effect"
import { Rollouts, Schedules } from "../../src/index.ts"
import { advanceQueues, pruneJobs } from "../../src/internal/upkeep/chores.ts"
import { catalog, Count, numbers, suite } from "../Harness.ts"
import { flow } from "./flow.ts"

suite("A job with dependencies", (it) => {
  it.effect("waits until all have completed, counts those that have not, and reads their results", () =>
    Effect.gen(function* () {
      const { add, get, leases, take, work } = yield* flow
      const [a, b] = [yield* add(1), yield* add(2)]
      const last = yield* add(3, { after: [b, a, a] })
      expect(yield* get(last)).toMatchObject({ state: "pending", waitingFor: 2 })

      const taken = yield* take()
      expect(numbers(taken)).toEqual([1, 2])
      yield* leases.complete(taken[0].lease, "one")
      expect(yield* get(last)).toMatchObject({ state: "pending", waitingFor: 1 })
      expect(yield* take()).toEqual([])

      yield* leases.complete(taken[1].lease, "two")
      yield* work({ Count: (_, job) => Stream.runCollect(Stream.map(job.dependencies, ({ result }) => result)) })
      expect(yield* get(last)).toMatchObject({ state: "completed", waitingFor: 0, result: ["one", "two"] })
    })
  )

  it.effect("names earlier items of its batch, also across the statements of a long one", () =>
    Effect.gen(function* () {
      const { addMany, app, get, jobs, work } = yield* flow
      const everyOther = Array.from({ length: 1200 }, (_, item) => ({ item }))
      const ids = yield* addMany(1201, (n) =>
        n === 1200 ? { after: everyOther } : n === 1100 ? { after: [{ item: 1050 }] } : {}
      )
      expect((yield* get(ids[1200])).waitingFor).toBe(1200)
      expect((yield* jobs.dependencies(ids[1100], { app })).items.map(({ id }) => id)).toEqual([ids[1050]])

      const sum = (job) =>
        Stream.runFold(
          job.dependencies,
          () => 0,
          (total, { result }) => total + result
        )
      yield* work({ Count: ({ n }, job) => (n === 1200 ? sum(job) : Effect.succeed(n)) }, { concurrency: 200 })
      expect((yield* get(ids[1200])).result).toBe((1199 * 1200) / 2)
    })
  )

  it.effect("goes at once after jobs that have completed already, but not before its own time", () =>
    Effect.gen(function* () {
      const { add, end, take } = yield* flow
      const done = yield* end(yield* add(1), "complete")
      yield* add(2, { after: [done] })
      yield* add(3, { after: [done], delayMs: 60_000 })
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("is refused with an unknown id, another application's, a later item, an order key or replacement", () =>
    Effect.gen(function* () {
      const { add, addMany, app, jobs, stats } = yield* flow
      const theirs = yield* (yield* flow).add(0)
      const own = yield* add(1)
      const next = String(BigInt(own) + 1n)
      for (const id of [theirs, next]) {
        expect(yield* Effect.flip(add(2, { after: [own, id] }))).toMatchObject({
          _tag: "NotFound",
          resource: "job",
          name: id
        })
      }
      const pathOf = (effect) => Effect.map(Effect.flip(effect), ({ issues }) => issues[0].path)
      expect(yield* pathOf(add(2, { after: [{ item: 0 }] }))).toBe("/after")
      expect(yield* pathOf(addMany(2, () => ({ after: [own, { item: 1 }] })))).toBe("/0/after")
      expect(yield* pathOf(add(2, { after: [own], orderKey: "line" }))).toBe("/after")
      expect(yield* pathOf(add(2, { after: [own], key: "k", onDuplicate: "replace" }))).toBe("/after")
      const job = { payload: { n: 1 }, after: [own] }
      expect(yield* pathOf(Schedules.use(({ put }) => put(Count, "s", { cron: "@daily", job }, { app })))).toBe(
        "/job/after"
      )
      expect((yield* stats).counts.pending).toBe(1)
      expect((yield* jobs.listDocuments({ app })).items).toHaveLength(1)
    })
  )

  it.effect("can be one of a rollout's jobs", () =>
    Effect.gen(function* () {
      const { app, get, queue } = yield* flow
      const job = (n, more) => ({ payload: { _tag: "Count", n }, queue, ...more })
      const jobs = [job(1, { key: "first" }), job(2, { after: [{ item: 0 }] })]
      const rollout = yield* Rollouts.use(({ create }) => create(catalog, "live", { host: "a" }, { app, jobs }))
      expect(yield* get(rollout.jobs[1])).toMatchObject({ waitingFor: 1, config: rollout.address })
    })
  )

  it.effect("keeps its twin as it is, and waits for the twin that an item met", () =>
    Effect.gen(function* () {
      const { add, addMany, app, get, jobs } = yield* flow
      const [other, twin] = [yield* add(0), yield* add(1, { key: "k" })]
      const ids = yield* addMany(2, (n) => (n === 0 ? { key: "k", after: [other] } : { after: [{ item: 0 }] }))
      expect(ids[0]).toBe(twin)
      expect((yield* get(twin)).waitingFor).toBe(0)
      expect((yield* jobs.dependencies(ids[1], { app })).items).toMatchObject([{ id: twin }])
    })
  )

  it.effect("loses them when it is replaced, even within its own batch", () =>
    Effect.gen(function* () {
      const { add, addMany, app, jobs, take } = yield* flow
      const slow = yield* add(9, { delayMs: 60_000 })
      const first = yield* add(8, { key: "a", after: [slow] })
      yield* add(7, { key: "a", onDuplicate: "replace" })
      const [second] = yield* addMany(2, (n) =>
        n === 0 ? { key: "b", after: [slow] } : { key: "b", onDuplicate: "replace" }
      )
      expect(numbers(yield* take())).toEqual([7, 1])
      for (const id of [first, second]) expect((yield* jobs.dependencies(id, { app })).items).toEqual([])
    })
  )
})

suite("When a dependency does not complete", (it) => {
  it.effect("its dependent waits by default, and goes on once it has been retried", () =>
    Effect.gen(function* () {
      const { add, app, end, get, jobs, take } = yield* flow
      const a = yield* add(1)
      const b = yield* add(2, { after: [a] })
      yield* end(a, "fail")
      expect(yield* take()).toEqual([])
      expect(yield* get(b)).toMatchObject({ state: "pending", waitingFor: 1 })
      yield* jobs.retry(a, { app })
      yield* end(a, "complete")
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("`cancel` cascades with the reason, and each job that is retried waits again", () =>
    Effect.gen(function* () {
      const { add, app, end, events, get, jobs, take } = yield* flow
      const a = yield* add(1)
      const b = yield* add(2, { after: [a], onDependencyFailure: "cancel" })
      const c = yield* add(3, { after: [b], onDependencyFailure: "cancel" })
      yield* end(a, "fail")
      const reason = (id) => Effect.map(get(id), ({ state, errors }) => [state, errors.at(-1).message])
      expect(yield* reason(b)).toEqual(["cancelled", `Cancelled, since its dependency, job ${a}, failed`])
      expect(yield* reason(c)).toEqual(["cancelled", `Cancelled, since its dependency, job ${b}, was cancelled`])
      expect(yield* events(c)).toEqual(["job.enqueued", "job.cancelled"])
      expect((yield* get(yield* add(4, { after: [a], onDependencyFailure: "cancel" }))).state).toBe("cancelled")

      for (const id of [c, b]) expect(yield* jobs.retry(id, { app })).toMatchObject({ state: "pending", waitingFor: 1 })
      expect(yield* take()).toEqual([])
      yield* jobs.retry(a, { app })
      yield* end(a, "complete")
      yield* end(b, "complete")
      expect(numbers(yield* take())).toEqual([3])
    })
  )

  it.effect("a cascade goes down a chain of any length", () =>
    Effect.gen(function* () {
      const { addMany, app, jobs, stats } = yield* flow
      const [first] = yield* addMany(400, (n) =>
        n > 0 ? { after: [{ item: n - 1 }], onDependencyFailure: "cancel" } : {}
      )
      yield* jobs.cancel(first, { app })
      expect((yield* stats).counts.pending).toBeGreaterThan(0)
      yield* advanceQueues
      expect((yield* stats).counts).toMatchObject({ pending: 0, cancelled: 400 })
    })
  )

  it.effect("`run` goes after any ending, and waits again for one that is retried meanwhile", () =>
    Effect.gen(function* () {
      const { add, app, get, jobs, leases, take } = yield* flow
      const [a, b] = [yield* add(1, { delayMs: 60_000 }), yield* add(2, { delayMs: 60_000 })]
      const c = yield* add(3, { after: [a, b], onDependencyFailure: "run" })
      yield* jobs.cancel(a, { app })
      expect((yield* get(c)).waitingFor).toBe(1)
      yield* jobs.retry(a, { app })
      yield* jobs.cancel(b, { app })
      const taken = yield* take()
      expect(numbers(taken)).toEqual([1])
      yield* leases.fail(taken[0].lease, { message: "no", retry: false })
      const [{ lease }] = yield* take()
      expect((yield* leases.dependencies(lease)).items.map(({ state }) => state)).toEqual(["failed", "cancelled"])
    })
  )
})

suite("Retention", (it) => {
  it.effect("spares completed dependencies while their dependent is unfinished, and prunes what is behind them", () =>
    Effect.gen(function* () {
      const { add, addMany, app, get, jobs, rows, stats, work } = yield* flow
      const ids = yield* addMany(1300)
      const last = yield* add(-1, { after: ids.slice(0, 1200), delayMs: 60_000 })
      yield* work({ Count: () => Effect.void }, { concurrency: 1000 })
      yield* pruneJobs("completed", -1000)
      expect((yield* stats).counts.completed).toBe(1200)

      yield* jobs.cancel(last, { app })
      yield* pruneJobs("completed", -1000)
      expect((yield* stats).counts.completed).toBe(0)
      expect((yield* Effect.flip(jobs.retry(last, { app }))).message).toContain("pruned or erased")
      expect(yield* jobs.retryMany({ state: "cancelled" }, { app })).toBe(0)
      expect((yield* get(last)).state).toBe("cancelled")
      yield* pruneJobs("cancelled", -1000)
      expect(yield* rows).toBe(0)
    })
  )

  it.effect("cancels the job that waits for a failed one that it prunes, and spares one that `run` may read", () =>
    Effect.gen(function* () {
      const { add, end, get } = yield* flow
      const [a, b] = [yield* end(yield* add(1), "fail"), yield* end(yield* add(2), "fail")]
      const waits = yield* add(3, { after: [a] })
      const runs = yield* add(4, { after: [b], onDependencyFailure: "run", delayMs: 60_000 })
      yield* pruneJobs("failed", -1000)
      expect(yield* get(waits)).toMatchObject({
        state: "cancelled",
        errors: [{ message: `Cancelled, since its dependency, job ${a}, was pruned` }]
      })
      expect([(yield* get(b)).state, (yield* get(runs)).state]).toEqual(["failed", "pending"])
    })
  )

  it.effect("leaves nothing of an application that is deleted", () =>
    Effect.gen(function* () {
      const { add, app, end, jobs, rows } = yield* flow
      const done = yield* end(yield* add(1), "complete")
      yield* jobs.signal(yield* add(2, { after: [done] }), "go", null, { app })
      expect(yield* rows).toBe(2)
      yield* Applications.use(({ remove }) => remove(app))
      expect(yield* rows).toBe(0)
    })
  )
})
