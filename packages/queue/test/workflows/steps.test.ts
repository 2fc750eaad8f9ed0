import { expect } from "@effect/vitest"
import { Limits } from "@pinwork/domain"
import { Refs } from "@pinwork/store"
import { DateTime, Deferred, Effect, Option, Schema } from "effect"
import { z } from "zod"
import { pruneJobs } from "../../src/internal/upkeep/chores.ts"
import { eventually, numbers, suite, Target } from "../Harness.ts"
import { flow } from "./flow.ts"

/** Work that notes that it ran. */
const noting = () => {
  const ran = []
  return { ran, does: (name, value) => Effect.sync(() => (ran.push(name), value)) }
}

suite("A step", (it) => {
  it.effect(
    "is not run again once it is saved, through retries, a retry by hand and a deploy that changes the steps",
    () =>
      Effect.gen(function* () {
        const { add, app, get, jobs, makeDue, timeline, work } = yield* flow
        const { ran, does } = noting()
        const id = yield* add(1, { maxAttempts: 2 })
        const running = (names, end) => ({
          Count: (_, job) =>
            Effect.flatMap(
              Effect.forEach(names, (name) => job.step(name, does(name, ran.length))),
              end
            )
        })
        yield* work(running(["a", "b"], Effect.fail))
        yield* Effect.andThen(makeDue(id), work(running(["a", "b", "c"], Effect.fail)))
        yield* jobs.retry(id, { app })
        yield* work(running(["new", "c", "a"], Effect.succeed))
        expect(ran).toEqual(["a", "b", "c", "new"])
        expect((yield* get(id)).result).toEqual([3, 2, 0])
        expect(yield* timeline(id)).toEqual(ran.map((name) => `step ${name} done`))
      })
  )

  it.effect("gives the same on its first run as on a replay, with or without a schema", () =>
    Effect.gen(function* () {
      const { add, work } = yield* flow
      const seen = []
      const at = new Date("2030-01-01T00:00:00Z")
      const zod = z.object({ at: z.coerce.date(), n: z.number().default(7) })
      const Count = Effect.fnUntraced(function* (_, job) {
        const values = yield* Effect.all([
          job.step("plain", Effect.succeed({ zz: at, b: 2n, a: [undefined, NaN], gone: undefined, text: "a\0" })),
          job.step("nothing", Effect.void),
          job.step("effect", Effect.succeed(DateTime.makeUnsafe(at)), { schema: Schema.DateTimeUtc }),
          job.step("zod", Effect.succeed({ at }), { schema: zod })
        ])
        seen.push([...values, Object.keys(values[0])])
        yield* job.sleep("nap", 0)
      })
      yield* Effect.andThen(add(1), work({ Count }))
      const plain = { zz: at.toISOString(), b: "2", a: [null, null], text: "a\uFFFD" }
      const expected = [plain, null, DateTime.makeUnsafe(at), { at, n: 7 }, Object.keys(plain)]
      expect(seen).toStrictEqual([expected, expected])
    })
  )

  it.effect("can be tried again within its attempt after it fails or is rolled back, but commits only once", () =>
    Effect.gen(function* () {
      const { add, get, sql, work } = yield* flow
      const { ran, does } = noting()
      const Count = Effect.fnUntraced(function* (_, job) {
        yield* Effect.retry(
          job.step(
            "flaky",
            Effect.filterOrFail(does("flaky"), () => ran.length > 1)
          ),
          { times: 1 }
        )
        const write = job.step("write", does("write"))
        yield* Effect.ignore(sql.withTransaction(Effect.andThen(write, Effect.fail("rolled back"))))
        yield* sql.withTransaction(write)
        return (yield* Effect.flip(sql.withTransaction(write))).message
      })
      const id = yield* add(1)
      yield* work({ Count })
      expect(ran).toEqual(["flaky", "flaky", "write", "write", "write"])
      expect((yield* get(id)).result).toContain("saved already")
    })
  )

  it.effect("saves nothing that does not fit its schema, and names the field", () =>
    Effect.gen(function* () {
      const { add, get, rows, work } = yield* flow
      const schemas = [Schema.Struct({ n: Schema.Int }), z.object({ n: z.int() })]
      const ids = [yield* add(0), yield* add(1)]
      yield* work({ Count: ({ n }, job) => job.step("s", Effect.succeed({ n: 0.5 }), { schema: schemas[n] }) })
      for (const id of ids) {
        const message = expect.stringMatching(/step "s" does not fit its schema: \/n: /)
        expect(yield* get(id)).toMatchObject({ state: "pending", errors: [{ message }] })
      }
      expect(yield* rows).toBe(0)
    })
  )

  it.effect("fails its job for good, with the reason, when no retry could help", () =>
    Effect.gen(function* () {
      const { add, get, work } = yield* flow
      const many = (job, count, value) =>
        Effect.forEach(Array.from({ length: count }), (_, n) => job.step(`s${n}`, Effect.succeed(value)), {
          concurrency: 100
        })
      const circle = {}
      circle.self = circle
      const cases = [
        ['"a" is used twice', (job) => Effect.andThen(job.step("a", Effect.void), job.sleep("a", 1))],
        ["at least one character", (job) => job.step("", Effect.void)],
        ["no control characters", (job) => job.waitForSignal("..")],
        ['inside the step "a"', (job) => job.step("a", job.sleep("b", 1))],
        ["up to a hundred years", (job) => job.sleep("a", Infinity)],
        ["circular", (job) => job.step("a", Effect.succeed(circle))],
        [`the limit is ${Limits.documentBytes}`, (job) => many(job, 1, "x".repeat(Limits.documentBytes))],
        [`together, where the limit is ${Limits.savedBytes}`, (job) => many(job, 5, "x".repeat(1_000_000))],
        [`may have ${Limits.steps} steps`, (job) => many(job, Limits.steps + 1)],
        [`no room for "nap"`, (job) => Effect.andThen(many(job, Limits.steps), job.sleep("nap", 1))]
      ]
      const ids = yield* Effect.forEach(cases, (_, n) => add(n))
      yield* work({ Count: ({ n }, job) => cases[n][1](job) })
      for (const [n, [reason]] of cases.entries()) {
        expect(yield* get(ids[n])).toMatchObject({
          state: "failed",
          errors: [{ message: expect.stringContaining(reason) }]
        })
      }
    })
  )

  it.effect("commits its writes with its result, once, and a stale attempt neither writes nor goes on", () =>
    Effect.gen(function* () {
      const { add, expire, leases, reaches, sql, start, take, work } = yield* flow
      const { ran, does } = noting()
      yield* sql`CREATE TABLE charges (attempt integer)`
      const [entered, stolen, ended] = [Deferred.makeUnsafe(), Deferred.makeUnsafe(), Deferred.makeUnsafe()]
      const Count = Effect.fnUntraced(function* (_, job) {
        const stall =
          job.attempt === 1 ? Effect.andThen(Deferred.succeed(entered, 0), Deferred.await(stolen)) : Effect.void
        const charge = Effect.andThen(sql`INSERT INTO charges VALUES (${job.attempt})`, stall)
        yield* Effect.ignoreCause(job.stepWith("charge", charge))
        yield* job.step("ship", does(job.attempt))
        yield* job.sleep("nap", 0)
      })
      const id = yield* add(1)
      const stale = {
        Count: (...args) => Effect.ensuring(Effect.uninterruptible(Count(...args)), Deferred.succeed(ended, 0))
      }
      const lease = yield* Effect.scoped(
        Effect.gen(function* () {
          yield* Effect.all([start(stale, { concurrency: 1 }), Deferred.await(entered), expire(id)])
          const [taken] = yield* take()
          yield* Effect.andThen(Deferred.succeed(stolen, 0), Deferred.await(ended))
          return taken.lease
        })
      )
      yield* leases.fail(lease, { message: "no", delayMs: 0 })
      yield* Effect.andThen(work({ Count }), reaches(id, "completed"))
      expect([yield* sql`SELECT attempt FROM charges`, ran]).toEqual([[{ attempt: 3 }], [3]])
    })
  )

  it.effect("goes when its job is replaced, as do signals, and when its job is pruned", () =>
    Effect.gen(function* () {
      const { add, get, makeDue, rows, signal, work } = yield* flow
      const Count = ({ n }, job) => Effect.tap(job.step("a", Effect.succeed(n)), job.sleep("nap", "1 hour"))
      const id = yield* add(1, { key: "k" })
      yield* Effect.andThen(work({ Count }), signal(id, "approved"))
      yield* add(2, { key: "k", onDuplicate: "replace" })
      expect(yield* rows).toBe(0)
      yield* Effect.all([work({ Count }), makeDue(id), work({ Count })])
      expect([(yield* get(id)).result, yield* rows]).toEqual([2, 2])
      yield* pruneJobs("completed", -1000)
      expect(yield* rows).toBe(0)
    })
  )
})

suite("A sleep", (it) => {
  it.effect("uses no attempt and no slot, keeps the config and the place in line, and outlasts the job's timeout", () =>
    Effect.gen(function* () {
      const { add, app, configure, get, makeDue, take, timeline, work } = yield* flow
      const rollOut = (host) => Refs.use((refs) => refs.rollout(Target, "live", { host }, { app }))
      yield* Effect.all([rollOut("old"), configure({ concurrency: 1 })])
      const id = yield* add(1, { maxAttempts: 1, timeoutMs: 60_000, config: "live", orderKey: "line" })
      const handlers = { Count: (_, job) => Effect.as(job.sleep("nap", "3 days"), job.config.value.data.host) }
      expect(yield* work(handlers)).toBe(1)
      const asleep = yield* get(id)
      expect(asleep).toMatchObject({ state: "pending", attempt: 0, errors: [] })
      expect(DateTime.toEpochMillis(asleep.runAt) - DateTime.toEpochMillis(asleep.updatedAt)).toBe(3 * 86_400_000)
      expect(yield* timeline(id)).toEqual(["sleep nap waiting"])

      const [, other] = [yield* add(2, { orderKey: "line" }), yield* add(3)]
      expect(numbers(yield* take())).toEqual([3])
      yield* Effect.all([rollOut("new"), configure({ concurrency: null }), makeDue(id), makeDue(other)])
      yield* work({ Count: (payload, job) => (payload.n === 1 ? handlers.Count(payload, job) : Effect.void) })
      expect(yield* get(id)).toMatchObject({ state: "completed", attempt: 1, result: "old" })
      expect(yield* timeline(id)).toEqual(["sleep nap done"])
    })
  )

  it.effect("cannot be caught, lets the steps beside it finish, and is not cut short by a retry by hand", () =>
    Effect.gen(function* () {
      const { add, app, get, jobs, timeline, work } = yield* flow
      const { ran, does } = noting()
      const Count = Effect.fnUntraced(function* (_, job) {
        const steps = Effect.andThen(job.step("slow", Effect.delay(does("slow"), 20)), job.step("next", does("next")))
        const nap = Effect.catchCause(job.sleep("nap", "1 hour"), () => Effect.void)
        yield* Effect.all([nap, steps], { concurrency: 2 })
        yield* job.step("after", does("after"))
      })
      const id = yield* add(1)
      yield* work({ Count: (...args) => Effect.uninterruptible(Effect.ignoreCause(Count(...args))) })
      expect([ran, (yield* get(id)).state]).toEqual([["slow", "next"], "pending"])

      yield* Effect.andThen(jobs.cancel(id, { app }), jobs.retry(id, { app }))
      expect(yield* work({ Count })).toBe(0)
      expect(yield* timeline(id)).toEqual(["step slow done", "step next done", "sleep nap waiting"])
    })
  )
})

suite("A signal", (it) => {
  const waits = (options) => ({
    Count: (_, job) =>
      Effect.map(
        job.waitForSignal("approval", options),
        Option.getOrElse(() => "timed out")
      )
  })

  it.effect("wakes the job that waits for it and no other wait, and the first of its name stays", () =>
    Effect.gen(function* () {
      const { add, events, get, reaches, signal, start, take } = yield* flow
      const id = yield* add(1, { maxAttempts: 1 })
      yield* start(waits(), { pollInterval: "1 hour" })
      yield* eventually(get(id), (job) => job.waitingForSignal === "approval")
      expect(yield* signal(id, "other")).toBe("accepted")
      expect(yield* take()).toEqual([])
      expect([yield* signal(id, "approval", { by: "ada" }), yield* signal(id, "approval", 2)]).toEqual([
        "accepted",
        "duplicate"
      ])
      expect(yield* reaches(id, "completed")).toMatchObject({ result: { by: "ada" }, waitingForSignal: null })
      expect(yield* events(id)).toEqual(["job.enqueued", "job.signalled", "job.signalled", "job.completed"])

      expect(yield* signal(id, "approval")).toBe("duplicate")
      expect((yield* Effect.flip(signal(id, "new")))._tag).toBe("Conflict")
      expect((yield* Effect.flip(signal("99999", "new")))._tag).toBe("NotFound")
    }).pipe(Effect.scoped)
  )

  it.effect("is kept when it comes before the wait, and starts no job early", () =>
    Effect.gen(function* () {
      const { add, get, makeDue, signal, work } = yield* flow
      const id = yield* add(1, { delayMs: 60_000 })
      yield* signal(id, "approval", "5")
      expect(yield* work(waits())).toBe(0)
      yield* makeDue(id)
      expect(yield* work(waits({ schema: Schema.FiniteFromString }))).toBe(1)
      expect((yield* get(id)).result).toBe(5)
    })
  )

  it.effect("has the deadline of the first wait, and loses to a timeout, even one that no worker has seen yet", () =>
    Effect.gen(function* () {
      const { add, get, leases, makeDue, signal, take, timeline, work } = yield* flow
      const id = yield* add(1)
      yield* work(waits({ timeoutMs: 60_000 }))
      const { runAt } = yield* get(id)
      yield* Effect.andThen(makeDue(id), work(waits({ timeoutMs: 1 })))
      expect(yield* get(id)).toMatchObject({ state: "pending", runAt })

      const late = yield* add(2)
      yield* leases.wait((yield* take())[0].lease, { signal: "approval", timeoutMs: 0 })
      expect(yield* signal(late, "approval", true)).toBe("late")
      yield* work(waits())
      expect([(yield* get(late)).result, yield* timeline(late)]).toEqual(["timed out", ["signal approval timed-out"]])
    })
  )

  it.effect("is refused past the job's limit", () =>
    Effect.gen(function* () {
      const { add, signal } = yield* flow
      const id = yield* add(1)
      yield* Effect.forEach(["a", "b", "c", "d"], (name) => signal(id, name, "x".repeat(1_000_000)))
      expect(yield* Effect.flip(signal(id, "e", "x".repeat(1_000_000)))).toMatchObject({ limit: Limits.savedBytes })
    })
  )
})
