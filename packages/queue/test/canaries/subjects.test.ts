import { expect } from "@effect/vitest"
import { Variant } from "@pinwork/domain"
import { Effect, Logger, Queue, Schema, Stream } from "effect"
import { eventually, Target } from "../Harness.ts"
import { holding, judge, suite, trial } from "./trial.ts"

const subjects = Array.from({ length: 400 }, (_, n) => `host-${n}`)
const Broken = Variant.make("Target", { host: Schema.Int })

/** The subjects that a scene's ref gives an address. */
const on = ({ refs, app }, address) =>
  Effect.filter(
    subjects,
    (subject) => Effect.map(refs.getDocument("live", { app, subject }), (head) => head.address === address),
    {
      concurrency: "unbounded"
    }
  )

const watching = Effect.fnUntraced(function* ({ refs, app }, subject) {
  const seen = yield* Stream.toQueue(refs.watch(Target, "live", { app, subject }), { capacity: "unbounded" })
  return Effect.map(Queue.take(seen), ({ value }) => value.host)
})

suite("The subjects of a canary", (it) => {
  it.effect("stay on the candidate as it grows, and are drawn afresh for the next", () =>
    Effect.gen(function* () {
      const scene = yield* trial({ steps: [{ percent: 25, minMs: 0, minSuccesses: 0 }, ...holding] })
      const { app, refs, canaries, candidate, abort } = scene
      const few = yield* on(scene, candidate)
      const more = yield* Effect.andThen(judge, on(scene, candidate))
      // Six standard deviations.
      expect([Math.abs(few.length - 100) < 52, Math.abs(more.length - 200) < 60]).toEqual([true, true])
      expect(more).toEqual(expect.arrayContaining(few))
      expect((yield* refs.get(Target, "live", { app, subject: few[0] })).value.host).toBe("candidate")
      expect((yield* refs.get(Target, "live", { app })).value.host).toBe("stable")

      expect(yield* Effect.andThen(abort, on(scene, candidate))).toEqual([])
      yield* canaries.startAddress("live", candidate, { app, steps: holding })
      expect(yield* on(scene, candidate)).not.toEqual(more)
    })
  )

  it.effect("count on their own side only: one failure, and one success in each step", () =>
    Effect.gen(function* () {
      const scene = yield* trial({ steps: [{ percent: 50, minMs: 0, minSuccesses: 1 }, ...holding] })
      const { app, canaries, stable, candidate, status, abort } = scene
      const [[tried], [control]] = [yield* on(scene, candidate), yield* on(scene, stable)]
      const report = (...outcomes) =>
        canaries.report(
          "live",
          outcomes.map(([subject, address, ok]) => ({ subject, address, ok })),
          { app }
        )
      const everything = report(
        [tried, candidate, true],
        [tried, candidate, true],
        [tried, candidate, false],
        [control, stable, false]
      )

      expect(yield* report([tried, stable, false], [control, candidate, false])).toBe(0)
      expect(yield* Effect.all([report(), everything, everything])).toEqual([0, 3, 0])
      expect(yield* Effect.andThen(judge, everything)).toBe(1)
      expect((yield* status).counts).toEqual({
        candidate: { succeeded: 2, failed: 1 },
        stable: { succeeded: 0, failed: 1 }
      })
      expect(yield* Effect.andThen(abort, report([control, stable, true]))).toBe(0)
    })
  )

  it.effect("roll it back by their failures", () =>
    Effect.gen(function* () {
      const scene = yield* trial({ steps: undefined })
      const { app, canaries, candidate, status } = scene
      const failures = (yield* on(scene, candidate)).map((subject) => ({ subject, address: candidate, ok: false }))
      const after = (count) => Effect.all([canaries.report("live", failures.slice(0, count), { app }), judge, status])
      expect([(yield* after(2))[2].state, (yield* after(3))[2].state]).toEqual(["running", "rolled-back"])
    })
  )
})

suite("Refs.watch", (it) => {
  it.effect("follows a subject onto the candidate, back, and to the next rollout", () =>
    Effect.gen(function* () {
      const scene = yield* trial()
      const next = yield* watching(scene, (yield* on(scene, scene.candidate))[0])
      const plain = yield* watching(scene)
      expect(yield* Effect.all([next, plain])).toEqual(["candidate", "stable"])
      expect(yield* Effect.andThen(scene.abort, next)).toBe("stable")
      yield* scene.refs.rollout(Target, "live", { host: "other" }, { app: scene.app })
      expect(yield* Effect.all([next, plain])).toEqual(["other", "other"])
    })
  )

  it.effect("keeps the last good config through one that does not decode, a deletion and an outage", () => {
    const warnings = []
    const warned = (pattern) =>
      eventually(
        Effect.sync(() => warnings.some((line) => pattern.test(line))),
        Boolean
      )
    return Effect.gen(function* () {
      const scene = yield* trial({ sum: Broken, value: { host: 1 } })
      const { app, refs, sql } = scene
      const next = yield* watching(scene, (yield* on(scene, scene.candidate))[0])
      expect(yield* next).toBe("stable")
      yield* Effect.andThen(refs.rollout(Broken, "live", { host: 2 }, { app }), warned(/keeping the last good config/))
      const starting = (ref) => Effect.flip(Stream.runHead(refs.watch(Target, ref, { app })))
      expect([(yield* starting("live"))._tag, (yield* starting("absent"))._tag]).toEqual(["RowDecodeError", "NotFound"])

      yield* Effect.andThen(refs.remove("live", { app }), warned(/it is gone/))
      yield* Effect.andThen(sql`ALTER FUNCTION pinwork.read_addresses RENAME TO away`, warned(/trying again/))
      yield* refs.rollout(Target, "live", { host: "again" }, { app })
      yield* sql`ALTER FUNCTION pinwork.away RENAME TO read_addresses`
      expect(yield* next).toBe("again")
    }).pipe(Effect.provide(Logger.layer([Logger.make(({ message }) => warnings.push(String(message)))])))
  })
})
