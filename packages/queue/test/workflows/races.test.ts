import { expect } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import { pruneJobs } from "../../src/internal/upkeep/chores.ts"
import { eventually, numbers, suite } from "../Harness.ts"
import { flow } from "./flow.ts"

suite("Races between dependencies", (it) => {
  it.effect("one that completes while its dependent's enqueue is open is neither held up nor missed", () =>
    Effect.gen(function* () {
      const { add, end, open, take } = yield* flow
      const a = yield* add(1)
      const [, commit] = yield* open(add(2, { after: [a] }))
      yield* end(a, "complete")
      yield* commit
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("a completion that is still open when the enqueue commits, and is looked at, is not missed", () =>
    Effect.gen(function* () {
      const { add, leases, open, take } = yield* flow
      const a = yield* add(1)
      const [{ lease }] = yield* take()
      const [, commit] = yield* open(leases.complete(lease))
      yield* add(2, { after: [a] })
      expect(yield* take()).toEqual([])
      yield* commit
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("a completion whose snapshot is older than the dependent is not missed", () =>
    Effect.gen(function* () {
      const { add, leases, sql, take } = yield* flow
      const a = yield* add(1)
      const [{ lease }] = yield* take()
      const elsewhere = Effect.promise(() => Effect.runPromise(Effect.andThen(add(2, { after: [a] }), take())))
      yield* sql.withTransaction(
        Effect.all([
          sql`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ`,
          sql`SELECT 1`,
          elsewhere,
          leases.complete(lease)
        ])
      )
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("the last two, settling at once, neither wait for each other nor both leave it waiting", () =>
    Effect.gen(function* () {
      const { add, addMany, leases, open, take } = yield* flow
      yield* add(9, { after: yield* addMany(2) })
      const [first, second] = yield* take()
      const [, commitFirst] = yield* open(leases.complete(first.lease))
      const [, commitSecond] = yield* open(leases.complete(second.lease))
      yield* commitFirst
      expect(yield* take()).toEqual([])
      yield* commitSecond
      expect(numbers(yield* take())).toEqual([9])
    })
  )

  it.effect("a dependent that is locked when its dependency fails is cancelled afterwards", () =>
    Effect.gen(function* () {
      const { add, end, get, open, signal, take } = yield* flow
      const a = yield* add(1)
      const b = yield* add(2, { after: [a], onDependencyFailure: "cancel" })
      const [, commit] = yield* open(signal(b, "early"))
      yield* end(a, "fail")
      yield* take()
      yield* commit
      yield* take()
      expect((yield* get(b)).state).toBe("cancelled")
    })
  )

  it.effect("a dependent that is retried while its dependency completes goes", () =>
    Effect.gen(function* () {
      const { add, app, end, jobs, open, take } = yield* flow
      const a = yield* add(1)
      const b = yield* add(2, { after: [a] })
      yield* jobs.cancel(b, { app })
      const [, commit] = yield* open(jobs.retry(b, { app }))
      yield* end(a, "complete")
      yield* take()
      yield* commit
      expect(numbers(yield* take())).toEqual([2])
    })
  )

  it.effect("pruning spares what an open enqueue has named, and what it could not spare cancels the dependent", () =>
    Effect.gen(function* () {
      const { add, end, get, open, take } = yield* flow
      const done = yield* end(yield* add(1), "complete")
      const due = yield* add(2)
      const [[kept, lost], commit] = yield* open(Effect.all([add(3, { after: [done] }), add(4, { after: [due] })]))
      yield* end(due, "complete")
      yield* pruneJobs("completed", -1000)
      yield* commit
      expect((yield* take()).map(({ job }) => job.id)).toEqual([kept])
      expect((yield* get(done)).state).toBe("completed")
      expect(yield* get(lost)).toMatchObject({
        state: "cancelled",
        errors: [{ message: expect.stringContaining(due) }]
      })
    })
  )

  it.effect("many workers run each gather once, after all its parts", () =>
    Effect.gen(function* () {
      const { add, addMany, reaches, start } = yield* flow
      const ran = new Set()
      const early = []
      const partsOf = new Map()
      const Count = ({ n }, { id }) =>
        Effect.sync(() => {
          if (ran.has(id) || (n < 0 && partsOf.get(n).some((part) => !ran.has(part)))) early.push(id)
          ran.add(id)
        })
      for (let worker = 0; worker < 3; worker++) yield* start({ Count }, { concurrency: 7 })
      const gather = Effect.fnUntraced(function* (n) {
        partsOf.set(n, yield* addMany(20))
        return yield* reaches(yield* add(n, { after: partsOf.get(n) }), "completed")
      })
      yield* Effect.forEach(
        Array.from({ length: 24 }, (_, n) => -1 - n),
        gather,
        { concurrency: 4 }
      )
      expect([ran.size, early]).toEqual([24 * 21, []])
    }).pipe(Effect.scoped)
  )
})

suite("Races between steps, signals and leases", (it) => {
  const blocked = (sql) =>
    eventually(
      sql`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
      ({ length }) => length > 0
    )

  it.effect("a signal that is sent while the wait is being written wakes the job", () =>
    Effect.gen(function* () {
      const { add, leases, open, signal, sql, take } = yield* flow
      const id = yield* add(1)
      const [{ lease }] = yield* take()
      const [, commit] = yield* open(leases.wait(lease, { signal: "go" }))
      const sending = yield* Effect.forkChild(signal(id, "go", 1))
      yield* Effect.all([blocked(sql), commit, Fiber.join(sending)])
      expect(yield* take()).toMatchObject([{ signals: { go: 1 } }])
    })
  )

  it.effect("a wait that is written while the signal is being sent does not wait", () =>
    Effect.gen(function* () {
      const { add, leases, open, signal, sql, take } = yield* flow
      const id = yield* add(1)
      const [{ lease }] = yield* take()
      const [, commit] = yield* open(signal(id, "go", 1))
      const waiting = yield* Effect.forkChild(sql.withTransaction(leases.wait(lease, { signal: "go" })))
      yield* Effect.all([blocked(sql), commit, Fiber.join(waiting)])
      expect(yield* take()).toMatchObject([{ signals: { go: 1 } }])
    })
  )

  it.effect("a lease is not taken while its step commits, and a stale one saves nothing", () =>
    Effect.gen(function* () {
      const { add, expire, leases, open, take, timeline } = yield* flow
      const id = yield* add(1)
      const [{ lease }] = yield* take()
      yield* expire(id)
      const [, commit] = yield* open(leases.saveStep(lease, "first", { result: 1 }))
      expect(yield* take()).toEqual([])
      yield* commit
      expect(yield* take()).toMatchObject([{ steps: { first: 1 }, job: { attempt: 2 } }])

      const stale = [
        leases.saveStep(lease, "second", { result: 2 }),
        leases.wait(lease, { signal: "go" }),
        leases.sleep(lease, { name: "nap", delayMs: 1 }),
        leases.dependencies(lease)
      ]
      for (const call of stale) expect((yield* Effect.flip(call))._tag).toBe("LeaseLost")
      expect(yield* timeline(id)).toEqual(["step first done"])
    })
  )
})

suite("A fan-in, with plans made while the tables were empty", (it) => {
  it.effect("settles a part without reading the others, or writing the job that gathers them", () =>
    Effect.gen(function* () {
      const { add, addMany, leases, sql, take } = yield* flow
      const counted = sql`
        SELECT sum(idx_tup_fetch + seq_tup_read)::integer AS read,
               (SELECT sum(pg_stat_get_xact_tuples_returned(indexrelid))::integer FROM pg_stat_user_indexes
                WHERE relname IN ('jobs', 'job_dependencies', 'job_steps')) AS scanned,
               (SELECT sum(pg_stat_get_xact_blocks_fetched(indexrelid))::integer FROM pg_stat_user_indexes
                WHERE relname IN ('job_dependencies', 'job_steps')) AS blocks
        FROM pg_stat_xact_user_tables WHERE relname IN ('jobs', 'job_dependencies', 'job_steps')`
      const gather = (count) => Effect.flatMap(addMany(count), (after) => add(-1, { after, priority: -1 }))
      const workOne = Effect.flatMap(take({ max: 1 }), ([{ lease }]) =>
        Effect.all([leases.saveStep(lease, "a"), leases.saveStep(lease, "b"), leases.complete(lease)])
      )
      const version = (id) => sql`SELECT ctid::text FROM pinwork.jobs WHERE id = ${id}`
      yield* sql`VACUUM ANALYZE pinwork.jobs, pinwork.job_dependencies, pinwork.job_steps, pinwork.dependency_nudges`

      // One transaction keeps to one connection, and so to its plans.
      yield* sql.withTransaction(
        Effect.gen(function* () {
          yield* Effect.andThen(gather(1), workOne)
          const id = yield* gather(6000)
          const [row, [before], , [after]] = yield* Effect.all([version(id), counted, workOne, counted])
          for (const key of ["read", "scanned", "blocks"]) expect(after[key] - before[key], key).toBeLessThan(50)
          expect(yield* version(id)).toEqual(row)
        })
      )
    })
  )
})
