import { expect } from "@effect/vitest"
import { Limits } from "@pinwork/domain"
import { Deferred, Effect, Logger, Redacted, References } from "effect"
import { eventually, scene, suite } from "./Harness.ts"

const printingTo = (printed) => (effect) =>
  effect.pipe(
    Effect.provide(Logger.layer([Logger.make(({ message }) => printed.push(message[0]))])),
    Effect.provideService(References.MinimumLogLevel, "Info")
  )

const texts = (lines) => lines.map(({ attempt, level, message }) => `${attempt} ${level} ${message}`)

suite("What a handler reports", (it) => {
  it.effect("progress shows while the job runs, and the last stays when it has ended", () =>
    Effect.gen(function* () {
      const { add, get, start, reaches } = yield* scene
      const id = yield* add(1)
      const seen = yield* Deferred.make()
      const Count = Effect.fnUntraced(function* (_, job) {
        for (let done = 0; done <= 500; done++) yield* job.progress({ done, total: 1000 })
        yield* Deferred.await(seen)
        yield* job.progress({ done: 1000, total: 1000 })
        return (yield* Effect.flip(job.progress("x".repeat(Limits.progressBytes)))).message
      })
      yield* start({ Count })
      expect((yield* eventually(get(id), ({ progress }) => progress?.done === 500)).state).toBe("running")
      yield* Deferred.succeed(seen, undefined)
      expect(yield* reaches(id, "completed")).toMatchObject({
        progress: { done: 1000 },
        result: expect.stringContaining("at most 4096 bytes")
      })
    })
  )

  it.effect("log lines are kept with their attempt, also after a transaction has completed the job", () =>
    Effect.gen(function* () {
      const { app, jobs, add, work } = yield* scene
      const id = yield* add(1, { maxAttempts: 1 })
      const printed = []
      const Count = Effect.fnUntraced(function* (_, job) {
        yield* Effect.logDebug("Below the level")
        yield* Effect.logWarning("Calling", { token: Redacted.make("secret") })
        if (job.attempt === 1) return yield* Effect.fail("No")
        yield* job.completeWith(Effect.void)
        yield* job.log("Done\0")
      })
      yield* work({ Count }).pipe(printingTo(printed))
      yield* jobs.retry(id, { app })
      yield* work({ Count }).pipe(printingTo(printed))
      expect(texts(yield* jobs.logs(id, { app }))).toEqual([
        '1 warn Calling {"token":<redacted>}',
        '2 warn Calling {"token":<redacted>}',
        "2 info Done\uFFFD"
      ])
      expect(printed.filter((line) => line === "Calling")).toHaveLength(2)
    })
  )

  it.effect("only the newest lines are kept, each cut short, and a worker can keep none of what is printed", () =>
    Effect.gen(function* () {
      const { app, jobs, leases, add, take, work } = yield* scene
      const id = yield* add(1)
      const [{ lease }] = yield* take()
      yield* leases.heartbeat(lease, { logs: ["First", "Second"] })
      yield* leases.fail(lease, { message: "No", delayMs: 0 })
      const Count = Effect.fnUntraced(function* (_, job) {
        yield* Effect.log("Not kept")
        for (let n = 1; n < Limits.logLines; n++) yield* job.log("é".repeat(5000))
      })
      yield* work({ Count }, { keepLogs: false }).pipe(printingTo([]))
      expect(texts(yield* jobs.logs(id, { app }))).toEqual([
        "1 info Second",
        ...Array(Limits.logLines - 1).fill(`2 info ${"é".repeat(Limits.logLineBytes / 2)}`)
      ])
    })
  )

  it.effect("a superseded lease reports nothing, and the next attempt sees the last progress", () =>
    Effect.gen(function* () {
      const { app, jobs, leases, add, get, take, expire } = yield* scene
      const id = yield* add(1)
      const [stale] = yield* take()
      yield* leases.heartbeat(stale.lease, { progress: 40 })
      yield* expire(id)
      expect(yield* take()).toMatchObject([{ job: { attempt: 2, progress: 40 } }])
      expect((yield* Effect.flip(leases.heartbeat(stale.lease, { progress: 99, logs: ["Late"] })))._tag).toBe(
        "LeaseLost"
      )
      expect([(yield* get(id)).progress, yield* jobs.logs(id, { app })]).toEqual([40, []])
    })
  )
})
