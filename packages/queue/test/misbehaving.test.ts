import { expect } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Deferred, Effect, Layer, Logger } from "effect"
import { TestClock } from "effect/testing"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { join } from "node:path"
import { markPresent, warnWithoutMaintenance } from "../src/internal/upkeep/presence.ts"
import { eventually, scene, suite } from "./Harness.ts"

const [blocks, kills] = [-1, -2]

const workerProcess = Effect.fnUntraced(function* (queue) {
  const { url } = yield* TestDatabase
  const child = spawn(process.execPath, [join(import.meta.dirname, "misbehavingWorker.ts"), url, queue])
  const ended = once(child, "close")
  let output = ""
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk))
  yield* Effect.addFinalizer(() => Effect.promise(() => (child.kill("SIGKILL"), ended)))
  const printed = (text) => eventually(Effect.void, () => output.includes(text))
  return { child, printed, ended: Effect.promise(() => ended) }
})

/** Does what other workers' claims would, until the job is as wanted. */
const advanceUntil = ({ sql, queue, get }, id, until) =>
  eventually(Effect.andThen(sql`SELECT pinwork.advance_queue(${queue})`, get(id)), until)

const crash = ({ sql, queue }) =>
  Effect.andThen(
    sql`UPDATE pinwork.jobs SET lease_expires_at = now() - interval '1 s' WHERE queue = ${queue} AND stage = 'running'`,
    sql`SELECT pinwork.advance_queue(${queue})`
  )

suite("A handler that blocks the event loop", (it) => {
  it.effect("keeps its lease, runs once, and is named in the log", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const id = yield* own.add(blocks)
      const { child, printed } = yield* workerProcess(own.queue)
      yield* printed("blocking")
      const twoLeasesOn = Date.now() + 4000
      yield* advanceUntil(own, id, ({ state }) => state !== "running" || Date.now() > twoLeasesOn)

      child.stdin.write("x")
      expect(yield* advanceUntil(own, id, (job) => job.state !== "running")).toMatchObject({
        state: "completed",
        attempt: 1
      })
      yield* printed(`These jobs were running: ${id} (Count)`)
    })
  )

  it.effect("loses its lease at its timeout, or after one lease if its process is frozen", () =>
    Effect.gen(function* () {
      const blocked = Effect.fnUntraced(function* (options) {
        const own = yield* scene
        const id = yield* own.add(blocks, { ...options, maxAttempts: 1 })
        const worker = yield* workerProcess(own.queue)
        yield* worker.printed("blocking")
        const failed = advanceUntil(own, id, (job) => job.state === "failed")
        return { ...worker, id, error: Effect.map(failed, ({ errors }) => errors[0].message) }
      })
      const [slow, frozen] = yield* Effect.all([blocked({ timeoutMs: 3000 }), blocked({})], { concurrency: 2 })
      frozen.child.kill("SIGSTOP")

      expect(yield* slow.error).toBe("Timed out after 3000 ms, while a handler blocked its worker's event loop")
      yield* slow.printed(`these jobs are about to time out: ${slow.id} (Count)`)
      expect(yield* frozen.error).toMatch(/its worker died/)
    })
  )
})

suite("A job that kills its process", (it) => {
  for (const maxAttempts of [2, 3]) {
    it.effect(`fails alone, and those beside it complete, with ${maxAttempts} attempts`, () =>
      Effect.gen(function* () {
        const own = yield* scene
        const ids = yield* Effect.forEach([1, kills, 2, 3], (n) => own.add(n, { maxAttempts }))
        for (let deaths = 0; deaths < maxAttempts; deaths++) {
          yield* (yield* workerProcess(own.queue)).ended
          yield* crash(own)
        }
        yield* own.work({ Count: () => Effect.void })

        const jobs = yield* Effect.forEach(ids, own.get)
        expect(jobs.map(({ state }) => state)).toEqual(["completed", "failed", "completed", "completed"])
        const { errors } = jobs[1]
        expect(errors.at(-1).message).toMatch(new RegExp(`its worker died.* ${maxAttempts} times`))
        expect(new Set(errors.map(({ worker }) => worker)).size).toBe(maxAttempts)
      })
    )
  }

  it.effect("is not started again when it had one attempt", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const id = yield* own.add(1, { maxAttempts: 1 })
      yield* own.take()
      yield* crash(own)
      expect(yield* own.get(id)).toMatchObject({ state: "failed", attempt: 1 })
    })
  )

  it.effect("makes no suspects with one crash, so all its neighbours start again together", () =>
    Effect.gen(function* () {
      const own = yield* scene
      yield* own.addMany(1000)
      yield* own.take()
      yield* crash(own)
      const all = yield* Deferred.make()
      let running = 0
      const Count = () => (++running === 1000 ? Deferred.succeed(all, null) : Deferred.await(all))
      expect(yield* own.work({ Count }, { concurrency: 1000 })).toBe(1000)
    })
  )

  it.effect("is kept from other crashed jobs in every queue of its process, and holds up none that is new", () =>
    Effect.gen(function* () {
      const [one, two] = [yield* scene, yield* scene]
      const done = yield* Deferred.make()
      for (const own of [one, two]) {
        yield* own.addMany(30, (n) => ({ maxAttempts: n < 20 ? 2 : 10 }))
        yield* own.take()
        yield* crash(own)
      }
      const fresh = [yield* one.add(100), yield* two.add(100)]
      const running = new Set()
      let shared = false
      const Count = Effect.fnUntraced(function* ({ n }, { id, maxAttempts }) {
        if (n === 100) return
        const self = { id, suspect: maxAttempts === 2 }
        running.add(self)
        shared ||= running.size > 1 && [...running].some(({ suspect }) => suspect)
        yield* Effect.andThen(Deferred.await(done), Effect.sleep(2))
        running.delete(self)
      })
      for (const own of [one, two]) yield* own.start({ Count }, { concurrency: 5, pollInterval: 10 })

      yield* Effect.all([one.reaches(fresh[0], "completed"), two.reaches(fresh[1], "completed")])
      yield* Deferred.succeed(done, null)
      for (const own of [one, two]) yield* eventually(own.stats, ({ counts }) => counts.completed === 31)
      expect(shared).toBe(false)
    })
  )
})

suite("A worker", (it) => {
  it.effect("stops its handlers when a renewal gets no answer for the length of a lease", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const stopped = yield* Deferred.make()
      const id = yield* own.add(1, { maxAttempts: 1 })
      const Count = () => Effect.onInterrupt(Effect.never, () => Deferred.succeed(stopped, null))
      yield* own.start({ Count }, { lease: "1 second" })
      yield* own.reaches(id, "running")
      // Every renewal also marks the worker as seen, and so waits for this lock.
      yield* own.sql`SELECT FROM pinwork.seen_workers WHERE ${own.queue} = ANY (queues) FOR UPDATE`.pipe(
        Effect.andThen(Deferred.await(stopped)),
        own.sql.withTransaction
      )
      expect((yield* own.reaches(id, "failed")).errors).toHaveLength(1)
    })
  )

  it.effect("warns once if no process runs maintenance, and not while one does", () =>
    Effect.gen(function* () {
      const { sql } = yield* scene
      const lines = []
      const logger = Logger.layer([Logger.make(({ message }) => lines.push(String(message)))])
      const look = Effect.andThen(TestClock.adjust("5 seconds"), sql`SELECT pg_sleep(0.01)`)
      yield* markPresent
      yield* Effect.gen(function* () {
        const watching = yield* Effect.forkChild(warnWithoutMaintenance)
        yield* Effect.replicateEffect(look, 5)
        expect(lines).toEqual([])
        yield* sql`UPDATE pinwork.last_maintenance SET last_seen_at = now() - interval '1 minute'`
        yield* Effect.repeat(look, { until: () => watching.pollUnsafe() !== undefined })
      }).pipe(Effect.provide(Layer.merge(logger, TestClock.layer())))
      expect(lines).toEqual([expect.stringContaining("schedules will not fire")])
    })
  )
})
