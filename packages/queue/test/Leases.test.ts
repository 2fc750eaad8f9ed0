import { expect } from "@effect/vitest"
import { Catalog, Variant } from "@pinwork/domain"
import { Effect, Fiber, Schema } from "effect"
import { eventually, Jobs, numbers, scene, suite } from "./Harness.ts"

const tagOf = (effect) => Effect.map(Effect.flip(effect), ({ _tag }) => _tag)

suite("Leases", (it) => {
  it.effect("repeating the call that settled a lease succeeds and does nothing, while any other is refused", () =>
    Effect.gen(function* () {
      const { leases, addMany, take, get, events } = yield* scene
      const ids = yield* addMany(2)
      const [done, failing] = yield* take()
      yield* Effect.all([leases.complete(done.lease, 1), leases.complete(done.lease, 1)], { concurrency: 2 })
      yield* leases.complete(done.lease, 2)
      expect(yield* tagOf(leases.fail(done.lease, { message: "no" }))).toBe("LeaseLost")
      expect(yield* tagOf(leases.heartbeat(done.lease))).toBe("LeaseLost")
      expect([(yield* get(ids[0])).result, yield* events(ids[0])]).toEqual([1, ["job.enqueued", "job.completed"]])

      const fail = leases.fail(failing.lease, { message: "no", delayMs: 0 })
      yield* fail
      yield* take()
      yield* fail
      expect(yield* get(ids[1])).toMatchObject({ state: "running", attempt: 2, errors: [{ attempt: 1 }] })
    })
  )

  it.effect("a superseded lease cannot complete the job", () =>
    Effect.gen(function* () {
      const { leases, add, take, expire, get } = yield* scene
      const id = yield* add(1)
      const [old] = yield* take()
      yield* expire(id)
      const [current] = yield* take()
      const both = [leases.complete(old.lease, "old"), leases.complete(current.lease, "new")]
      expect(yield* Effect.forEach(both, Effect.isSuccess, { concurrency: 2 })).toEqual([false, true])
      expect(yield* get(id)).toMatchObject({ result: "new", attempt: 2, errors: [{ attempt: 1 }] })
    })
  )

  it.effect("a job that kills its workers is not retried past its last attempt", () =>
    Effect.gen(function* () {
      const { add, take, expire, get, events } = yield* scene
      const id = yield* add(1, { maxAttempts: 2 })
      const counts = yield* Effect.replicateEffect(
        Effect.tap(take(), () => expire(id)),
        3
      )
      expect(counts.map(({ length }) => length)).toEqual([1, 1, 0])
      expect((yield* get(id)).errors[1].message).toContain("The lease expired")
      expect(yield* events(id)).toEqual(["job.enqueued", "job.retrying", "job.failed"])
    })
  )

  it.effect("heartbeats extend a lease, but not past the attempt's timeout", () =>
    Effect.gen(function* () {
      const { leases, add, take, get } = yield* scene
      yield* add(1)
      const id = yield* add(2, { timeoutMs: 30, maxAttempts: 1 })
      const [long, short] = yield* take({ leaseMs: 5000 })
      expect(short.expiresAt.epochMilliseconds - short.job.startedAt.epochMilliseconds).toBe(30)
      yield* eventually(Effect.isFailure(leases.heartbeat(short.lease)), Boolean)
      const { expiresAt } = yield* leases.heartbeat(long.lease)
      expect(expiresAt.epochMilliseconds).toBeGreaterThan(long.expiresAt.epochMilliseconds)
      yield* take()
      expect(yield* get(id)).toMatchObject({ state: "failed", errors: [{ message: "Timed out after 30 ms" }] })
    })
  )

  it.effect("a payload comes as stored, unless the worker names a version", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, leases, take } = yield* scene
      const [v1, v2] = [
        { kind: "Resize", version: 1, data: { size: 1 } },
        { kind: "Resize", version: 2, data: { width: 2 } }
      ]
      yield* jobs.enqueueDocuments(
        Jobs,
        [
          { payload: v1, queue },
          { payload: v2, queue }
        ],
        { app }
      )
      const payloads = (kinds) =>
        take({ kinds }).pipe(
          Effect.tap(Effect.forEach(({ lease }) => leases.snooze(lease, 0))),
          Effect.map((taken) => taken.map(({ job }) => job.payload))
        )
      expect(yield* payloads(["Count"])).toEqual([])
      expect(yield* payloads(["Resize"])).toEqual([v1, v2])
      expect(yield* payloads(["Resize@2"])).toEqual([{ ...v2, data: { width: 1 } }, v2])
      expect(yield* payloads(["Resize@1"])).toEqual([v1])
      expect((yield* Effect.flip(payloads(["Count", "Resize@3"]))).issues[0].path).toBe("/kinds/1")
      expect(yield* tagOf(payloads(["Nope"]))).toBe("UnknownKind")
    })
  )

  it.effect("a corrupt job is quarantined, and the poll goes on to the next", () =>
    Effect.gen(function* () {
      const { app, sql, jobs, addMany, take, get } = yield* scene
      const [corrupt] = yield* addMany(2)
      yield* sql`UPDATE pinwork.jobs SET payload = '{}' WHERE id = ${corrupt}`
      expect(numbers(yield* take({ max: 1 }))).toEqual([1])
      expect((yield* get(corrupt)).state).toBe("quarantined")
      expect((yield* jobs.cancel(corrupt, { app })).state).toBe("cancelled")
    })
  )

  it.effect("more polls than connections can wait, each gets a job, and one that hangs up takes none", () =>
    Effect.gen(function* () {
      const { addMany, take } = yield* scene
      const polls = yield* Effect.replicateEffect(Effect.forkChild(take({ max: 1, waitMs: 60_000 })), 30)
      expect(yield* take({ waitMs: 20 })).toEqual([])
      yield* Fiber.interruptAll(polls.splice(0, 10))
      yield* addMany(21)
      const taken = (yield* Fiber.joinAll(polls)).flat()
      expect(new Set(numbers(taken)).size).toBe(20)
      expect(yield* take()).toMatchObject([{ job: { attempt: 1 } }])
    })
  )

  it.effect("callers of one moment each get their own jobs, in order, however much they ask for together", () =>
    Effect.gen(function* () {
      const { addMany, take } = yield* scene
      const ids = [...(yield* addMany(1000)), ...(yield* addMany(5))]
      const taken = yield* Effect.forEach([1, 999, 2, 1000, 1], (max) => take({ max }), { concurrency: 5 })
      expect(taken.slice(0, 3).map(({ length }) => length)).toEqual([1, 999, 2])
      expect(taken.flat().map(({ job }) => job.id)).toEqual(ids)
    })
  )

  it.effect("callers of one moment keep their own kinds and lease lengths", () =>
    Effect.gen(function* () {
      const { addMany, take } = yield* scene
      yield* addMany(3)
      const requests = [{ leaseMs: 2000 }, { leaseMs: 9000 }, { leaseMs: 2000, kinds: ["Resize"] }]
      const taken = yield* Effect.forEach(requests, (request) => take({ max: 1, ...request }), { concurrency: 3 })
      const lengthOf = ({ expiresAt, job }) => expiresAt.epochMilliseconds - job.startedAt.epochMilliseconds
      expect(taken.map((leases) => leases.map(lengthOf))).toEqual([[2000], [9000], []])
    })
  )

  it.effect("a caller who leaves during the claim gives its job back", () =>
    Effect.gen(function* () {
      const { add, take, get } = yield* scene
      const id = yield* add(1)
      yield* Fiber.interrupt(yield* Effect.forkChild(take(), { startImmediately: true }))
      expect(yield* get(id)).toMatchObject({ state: "pending", attempt: 0, startedAt: expect.anything() })
    })
  )

  it.effect("one call leases at most about 16 MiB", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, leases } = yield* scene
      const Blob = Variant.make("Blob", { text: Schema.String })
      yield* jobs.enqueueMany(Blob, Array(18).fill({ payload: { text: "x".repeat(1_000_000) }, queue }), { app })
      expect(yield* leases.acquire(Catalog.make({ jobs: Blob }), { queue, max: 18 })).toHaveLength(17)
    })
  )

  it.effect("one call leases fewer jobs if they hold very many values, or long errors", () =>
    Effect.gen(function* () {
      const { app, queue, sql, jobs, leases, addMany, take } = yield* scene
      const Dense = Variant.make("Dense", { zeros: Schema.Array(Schema.Int) })
      yield* jobs.enqueueMany(Dense, Array(6).fill({ payload: { zeros: Array(250_000).fill(0) }, queue }), { app })
      expect(yield* leases.acquire(Catalog.make({ jobs: Dense }), { queue, max: 6 })).toHaveLength(4)

      yield* addMany(30)
      const errors = Array(100).fill({ attempt: 1, at: "2030-01-01T00:00:00Z", message: "x".repeat(8192) })
      yield* sql`UPDATE pinwork.jobs SET errors = ${JSON.stringify(errors)} WHERE queue = ${queue}`
      expect((yield* take({ max: 30 })).map(({ job }) => job.errors.length)).toEqual(Array(21).fill(100))
    })
  )

  it.effect("a bad token or result is refused, and the lease stands", () =>
    Effect.gen(function* () {
      const { leases, add, take } = yield* scene
      yield* add(1)
      const [{ lease }] = yield* take()
      for (const token of ["", "x", `9999999999${lease}`, lease.replace(/\.\d+\./, ".9999999999999999999.")]) {
        expect(yield* tagOf(leases.complete(token))).toBe("InvalidRequest")
      }
      expect((yield* Effect.flip(leases.complete(lease, { a: "\0" }))).issues[0].path).toBe("/result/a")
      expect(yield* tagOf(leases.complete(lease, "x".repeat(2 ** 20)))).toBe("TooLarge")
      yield* leases.complete(lease)
    })
  )
})
