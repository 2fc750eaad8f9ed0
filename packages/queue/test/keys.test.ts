import { expect } from "@effect/vitest"
import { Deferred, Effect, Fiber } from "effect"
import { Count, eventually, numbers, Resize, scene, suite } from "./Harness.ts"

suite("Keys", (it) => {
  it.effect("keep answers with the unfinished twin, and the key is free once it ends", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, leases, add, take } = yield* scene
      const id = yield* add(1, { key: "k" })
      const [{ lease }] = yield* take()
      expect(yield* jobs.enqueue(Count, { n: 2 }, { app, queue, key: "k" })).toEqual({ id, duplicate: true })
      yield* leases.complete(lease)
      expect(yield* add(3, { key: "k" })).not.toBe(id)
    })
  )

  it.effect("replace rewrites a pending job with the whole new request", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, add, get, events, stats } = yield* scene
      const id = yield* add(1, { key: "k", queue: "elsewhere", delayMs: 60_000, priority: 5 })
      const receipt = yield* jobs.enqueue(Resize, { width: 2 }, { app, queue, key: "k", onDuplicate: "replace" })
      expect(receipt).toEqual({ id, duplicate: true })
      expect(yield* get(id)).toMatchObject({ queue, priority: 0, payload: { kind: "Resize", version: 2 } })
      expect(yield* events(id)).toEqual(["job.enqueued", "job.replaced"])
      expect((yield* stats).counts.pending).toBe(1)
    })
  )

  it.effect("a running job gives up its key to a replacement, and can still be retried", () =>
    Effect.gen(function* () {
      const { leases, add, take, get } = yield* scene
      const old = yield* add(1, { key: "k" })
      const [{ lease }] = yield* take()
      expect(yield* add(2, { key: "k", onDuplicate: "replace" })).not.toBe(old)
      yield* leases.fail(lease, { message: "no", delayMs: 0 })
      expect((yield* get(old)).key).toBeNull()
      expect(numbers(yield* take())).toEqual([2, 1])
    })
  )

  it.effect("a job whose key was taken cannot be retried, and a bulk retry passes over it", () =>
    Effect.gen(function* () {
      const { app, jobs, add } = yield* scene
      const cancelled = (key) => Effect.tap(add(0, { key }), (id) => jobs.cancel(id, { app }))
      const [taken] = yield* Effect.forEach(["taken", "twice", "twice", undefined], cancelled)
      yield* add(1, { key: "taken" })
      expect((yield* Effect.flip(jobs.retry(taken, { app }))).message).toContain("has the key")
      expect(yield* jobs.retryMany({ state: "cancelled", kind: "Resize" }, { app })).toBe(0)
      expect(yield* jobs.retryMany({ state: "cancelled" }, { app })).toBe(2)
    })
  )

  it.effect("under contention with a worker every enqueue gets an answer, and every new job runs once", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, start, stats } = yield* scene
      const ran = []
      yield* start({ Count: (_, { id }) => Effect.sync(() => void ran.push(id)) })
      const caller = (seed) => {
        const requests = Array.from({ length: 6 }, (_, n) => ({
          payload: { n },
          queue,
          key: `k${(seed % 2 ? n : 5 - n) % 5}`,
          onDuplicate: (seed + n) % 3 ? "keep" : "replace"
        }))
        return Effect.replicateEffect(jobs.enqueueMany(Count, requests, { app }), 10)
      }
      const receipts = (yield* Effect.forEach([0, 1, 2, 3, 4, 5], caller, { concurrency: "unbounded" })).flat(2)
      const created = receipts.filter(({ duplicate }) => !duplicate).map(({ id }) => id)
      yield* eventually(stats, ({ counts }) => counts.completed === created.length)
      expect(receipts).toHaveLength(360)
      expect(ran.toSorted()).toEqual(created.toSorted())
      expect(new Set(receipts.map(({ id }) => id))).toEqual(new Set(created))
    })
  )

  it.effect("jobs with one order key run one at a time in order, whatever their priority, and through retries", () =>
    Effect.gen(function* () {
      const { leases, addMany, take, makeDue } = yield* scene
      const ids = yield* addMany(4, (n) => ({ orderKey: n < 3 ? "line" : "other", priority: n }))
      const [, first] = yield* take()
      expect(first.job.id).toBe(ids[0])
      yield* leases.fail(first.lease, { message: "later", delayMs: 60_000 })
      expect(yield* take()).toEqual([])
      yield* makeDue(ids[0])
      for (const n of [0, 1, 2]) {
        const taken = yield* take()
        expect(numbers(taken)).toEqual([n])
        yield* leases.complete(taken[0].lease)
      }
    })
  )

  it.effect("a job that ends for good in any way lets the next go, and one retried by hand joins the back", () =>
    Effect.gen(function* () {
      const { app, sql, jobs, leases, addMany, take, expire } = yield* scene
      const ids = yield* addMany(5, () => ({ orderKey: "line", maxAttempts: 1 }))
      yield* sql`UPDATE pinwork.jobs SET payload = '[]' WHERE id = ${ids[3]}`
      yield* leases.fail((yield* take())[0].lease, { message: "no" })
      yield* jobs.retry(ids[0], { app })
      yield* jobs.cancel((yield* take())[0].job.id, { app })
      yield* expire((yield* take())[0].job.id)
      const [last] = yield* take()
      expect(last.job.id).toBe(ids[4])
      yield* leases.complete(last.lease)
      expect(numbers(yield* take())).toEqual([0])
    })
  )

  it.effect("a job enqueued in a slow transaction is not stranded when its line empties meanwhile", () =>
    Effect.gen(function* () {
      const { sql, leases, add, take } = yield* scene
      yield* add(1, { orderKey: "line" })
      const [{ lease }] = yield* take()
      const [written, commit] = [yield* Deferred.make(), yield* Deferred.make()]
      const slow = Effect.all([add(2, { orderKey: "line" }), Deferred.succeed(written, null), Deferred.await(commit)])
      const producer = yield* Effect.forkChild(sql.withTransaction(slow))
      yield* Deferred.await(written)
      yield* leases.complete(lease)
      expect(yield* take()).toEqual([])
      yield* Deferred.succeed(commit, null)
      yield* Fiber.join(producer)
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("a job that is locked when its head ends holds up no settlement, and is still the next to go", () =>
    Effect.gen(function* () {
      const { sql, leases, addMany, take } = yield* scene
      const ids = yield* addMany(6, (n) => ({ orderKey: `line ${n % 2}` }))
      const heads = (yield* take()).map(({ lease }) => ({ lease, outcome: "complete" }))
      const [locked, commit] = [yield* Deferred.make(), yield* Deferred.make()]
      const lock = sql`SELECT FROM pinwork.jobs WHERE id = ${ids[2]} OR id = ${ids[3]} FOR UPDATE`
      const holder = yield* Effect.forkChild(
        sql.withTransaction(Effect.all([lock, Deferred.succeed(locked, null), Deferred.await(commit)]))
      )
      yield* Deferred.await(locked)
      yield* leases.settleMany(heads)
      expect(yield* take()).toEqual([])
      yield* Deferred.succeed(commit, null)
      yield* Fiber.join(holder)
      expect(numbers(yield* take())).toEqual([2, 3])
    })
  )

  it.effect("cancelling a job that waits in a line lets no other go beside its head", () =>
    Effect.gen(function* () {
      const { app, jobs, leases, addMany, take } = yield* scene
      const ids = yield* addMany(3, () => ({ orderKey: "line" }))
      const [{ lease }] = yield* take()
      yield* jobs.cancel(ids[1], { app })
      expect(yield* take()).toEqual([])
      yield* leases.complete(lease)
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("a line may cross queues, and a job replaced out of it lets the next go", () =>
    Effect.gen(function* () {
      const { queue, add, take } = yield* scene
      yield* add(1, { orderKey: "line", key: "k", queue: `${queue}.other` })
      yield* add(2, { orderKey: "line" })
      expect(yield* take()).toEqual([])
      yield* add(3, { key: "k", onDuplicate: "replace", delayMs: 60_000 })
      expect(numbers(yield* take())).toEqual([2])
    })
  )
})
