import { expect } from "@effect/vitest"
import { EventLog } from "@pinwork/events"
import { Refs } from "@pinwork/store"
import { Deferred, Effect, Fiber } from "effect"
import { eventually, Jobs, numbers, scene, suite, Target } from "./Harness.ts"

const fail = { outcome: "fail", message: "No", retry: false }
const settleAll = ({ take, leases }, how) =>
  Effect.flatMap(take(), (taken) => leases.settleMany(taken.map(({ lease }) => ({ lease, ...how }))))

suite("Bulk actions", (it) => {
  it.effect("cancel what matches and nothing else, and a dry run only counts", () =>
    Effect.gen(function* () {
      const { app, jobs, leases, addMany, take, stats } = yield* scene
      const other = yield* scene
      yield* other.add(1, { group: "g0" })
      yield* addMany(2500, (n) => ({ group: `g${n % 2}` }))
      const [mine, theirs] = yield* take({ max: 2 })
      expect(yield* jobs.cancelMany({ state: "pending", group: "g0", dryRun: true }, { app })).toBe(1249)
      expect((yield* stats).counts.cancelled).toBe(0)
      expect(yield* jobs.cancelMany({ state: "pending", group: "g0" }, { app })).toBe(1249)
      expect(yield* jobs.cancelMany({ state: "running", group: "g0" }, { app })).toBe(1)
      expect((yield* Effect.flip(leases.complete(mine.lease)))._tag).toBe("LeaseLost")
      yield* leases.complete(theirs.lease)
      expect((yield* stats).counts).toMatchObject({ cancelled: 1250, pending: 1249, completed: 1 })
      expect((yield* other.stats).counts.pending).toBe(1)
    })
  )

  it.effect("refuse a filter that could be wider than was meant", () =>
    Effect.gen(function* () {
      const { app, jobs } = yield* scene
      const faults = [
        { grop: "a" },
        { group: undefined },
        { group: null },
        { data: null },
        { data: {} },
        { data: [] },
        { data: { customer: {} } },
        { state: undefined }
      ]
      for (const act of [jobs.cancelMany, jobs.deleteMany, jobs.retryMany]) {
        for (const fault of faults) {
          const { issues } = yield* Effect.flip(act({ state: "quarantined", ...fault }, { app }))
          expect(issues.map(({ path }) => path)).toEqual([`/${Object.keys(fault)[0]}`])
        }
      }
      expect((yield* Effect.flip(jobs.deleteMany({ state: "pending" }, { app }))).issues[0].path).toBe("/state")
    })
  )

  it.effect("end each job once beside live workers", () =>
    Effect.gen(function* () {
      const { app, jobs, addMany, start, stats } = yield* scene
      yield* addMany(4000)
      const started = yield* Deferred.make()
      const Count = () => Effect.andThen(Deferred.succeed(started, undefined), Effect.sleep(2))
      yield* Effect.replicateEffect(start({ Count }, { concurrency: 100 }), 2)
      yield* Deferred.await(started)
      const states = ["running", "pending", "running", "pending"]
      const counts = yield* Effect.forEach(states, (state) => jobs.cancelMany({ state }, { app }), { concurrency: 4 })
      const cancelled = counts.reduce((sum, count) => sum + count)
      const { counts: ended } = yield* eventually(stats, ({ counts }) => counts.pending + counts.running === 0)
      expect(ended).toMatchObject({ cancelled, completed: 4000 - cancelled, failed: 0 })
    })
  )

  it.effect("wait for a job that is locked without holding the others, and go on after an interruption", () =>
    Effect.gen(function* () {
      const { app, sql, jobs, addMany, stats } = yield* scene
      const [first] = yield* addMany(10)
      const locked = yield* Deferred.make()
      const holder = yield* sql`SELECT FROM pinwork.jobs WHERE id = ${first} FOR UPDATE`.pipe(
        Effect.andThen(Deferred.succeed(locked, undefined)),
        Effect.andThen(Effect.never),
        sql.withTransaction,
        Effect.forkChild
      )
      yield* Deferred.await(locked)
      const cancelling = yield* Effect.forkChild(jobs.cancelMany({ state: "pending" }, { app }))
      yield* eventually(stats, ({ counts }) => counts.cancelled === 9)
      yield* Fiber.interruptAll([cancelling, holder])
      expect(yield* jobs.cancelMany({ state: "pending" }, { app })).toBe(1)
    })
  )

  it.effect("erase jobs, and their payloads in saved answers, whose keys still hold", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const { app, queue, sql, jobs, get, events } = own
      const enqueue = (n, group) =>
        jobs.enqueueDocument(
          Jobs,
          { payload: { kind: "Count", data: { n } }, queue, group },
          { app, idempotencyKey: `key-${n}` }
        )
      const [erased, kept] = [yield* enqueue(987654321, "ann@example.com"), yield* enqueue(2, "bo")]
      yield* settleAll(own, { outcome: "complete", result: "secret" })
      expect(yield* jobs.deleteMany({ state: "completed", data: { n: 987654321 }, dryRun: true }, { app })).toBe(1)
      expect(yield* jobs.deleteMany({ state: "completed", data: { n: 987654321 } }, { app })).toBe(1)

      expect((yield* Effect.flip(get(erased.id)))._tag).toBe("NotFound")
      expect((yield* events(erased.id)).at(-1)).toBe("job.deleted")
      expect(JSON.stringify(yield* sql`SELECT answer FROM pinwork.idempotency_keys`)).not.toMatch(/987654321|ann@/)
      expect(yield* enqueue(987654321, "ann@example.com")).toMatchObject({ id: erased.id, payload: { data: null } })
      expect(yield* enqueue(2, "bo")).toEqual(kept)
      expect((yield* own.stats).counts).toMatchObject({ completed: 1, pending: 0 })
    })
  )

  it.effect("retry with another config, oldest first, and leave alone a job that cannot come back", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const { app, jobs, get, add, addMany, take } = own
      const refs = yield* Refs
      const bad = yield* refs.rollout(Target, "live", { host: "bad" }, { app })
      const ids = yield* addMany(3, (n) => ({ config: "live", key: `k${n}` }))
      const unpinned = yield* add(3)
      yield* settleAll(own, fail)
      const good = yield* refs.rollout(Target, "live", { host: "good" }, { app })
      yield* add(9, { key: "k2", delayMs: 60_000 })

      const typo = yield* Effect.flip(jobs.retryMany({ state: "failed", repin: "lvie", dryRun: true }, { app }))
      expect(typo).toMatchObject({ _tag: "NotFound", name: "lvie" })
      expect(yield* jobs.retryMany({ state: "failed", config: bad.address, repin: "live" }, { app })).toBe(2)
      expect(yield* get(ids[2])).toMatchObject({ state: "failed", config: bad.address })
      expect(yield* jobs.retry(unpinned, { app, repin: good.address })).toMatchObject({ config: good.address })
      const taken = yield* take()
      expect(numbers(taken)).toEqual([0, 1, 3])
      expect(taken.map(({ config }) => config.data.host)).toEqual(["good", "good", "good"])
      const { items } = yield* (yield* EventLog).read({ app, type: "job.repinned" })
      expect(items.map(({ data }) => [data.from, data.to])).toEqual(
        [bad.address, bad.address, null].map((from) => [from, good.address])
      )
    })
  )
})

suite("Running a job now", (it) => {
  it.effect("wakes a worker for a delayed job, keeps its place in its line, and refuses a finished one", () =>
    Effect.gen(function* () {
      const { app, jobs, add, start, reaches, events, take } = yield* scene
      const later = { delayMs: 3_600_000, orderKey: "line" }
      const [first, second] = [yield* add(1, later), yield* add(2, later)]
      yield* jobs.run(second, { app })
      expect(yield* take()).toEqual([])
      yield* start({ Count: () => Effect.void }, { pollInterval: "1 hour" })
      expect((yield* jobs.run(first, { app })).state).toBe("pending")
      yield* reaches(second, "completed")
      expect(yield* events(first)).toEqual(["job.enqueued", "job.rescheduled", "job.completed"])
      expect((yield* Effect.flip(jobs.run(first, { app })))._tag).toBe("Conflict")
    })
  )
})
