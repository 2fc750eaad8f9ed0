import { expect } from "@effect/vitest"
import { Sum, Variant } from "@pinwork/domain"
import { Applications, ConfigStore, Manifests } from "@pinwork/store"
import { Effect, Layer, Logger, Schema } from "effect"
import { Maintenance } from "../../src/index.ts"
import { pruneCanaries } from "../../src/internal/canaries/upkeep.ts"
import { eventually, Target } from "../Harness.ts"
import { holding, judge, suite, trial } from "./trial.ts"

const types = (events) => events.map(({ type }) => type)
const crowd = Effect.all([judge, judge, judge, judge], { concurrency: "unbounded" })

suite("A canary", (it) => {
  it.effect("starts with the default steps, and leaves the ref where it is", () =>
    Effect.gen(function* () {
      const { canary, head, status } = yield* trial({ steps: undefined })
      expect(canary).toMatchObject({
        state: "running",
        percent: 10,
        step: 1,
        evidence: 1,
        threshold: 100,
        reason: null
      })
      expect(canary.steps).toEqual([10, 25, 50].map((percent) => ({ percent, minMs: 300_000, minSuccesses: 100 })))
      expect(canary.deadlineAt.epochMilliseconds - canary.createdAt.epochMilliseconds).toBe(24 * 3_600_000)
      expect(canary.waitingFor).toBe("another 5m and 100 more successes on the candidate")
      expect(yield* head).toMatchObject({ number: 1, address: canary.stable })
      expect((yield* status).id).toBe(canary.id)
    })
  )

  it.effect("that makes no sense is refused with the cause, and nothing changes", () =>
    Effect.gen(function* () {
      const { app, canaries, abort, events, candidate } = yield* trial()
      const refusal = (options, host = "new", ref = "live") =>
        Effect.flip(canaries.start(Target, ref, { host }, { app, ...options }))
      expect((yield* refusal()).message).toMatch(/has a canary running/)
      yield* abort
      const before = yield* events()

      for (const [options, path] of [
        [{ steps: [] }, "/steps"],
        [{ steps: [{ percent: 0 }] }, "/steps/0/percent"],
        [{ steps: [{ percent: 51 }] }, "/steps/0/percent"],
        [{ steps: [{ percent: 10, minMs: -1 }] }, "/steps/0/minMs"],
        [{ steps: [{ percent: 25 }, { percent: 10 }] }, "/steps/1/percent"],
        [{ deadlineMs: 60_000 }, "/deadlineMs"]
      ]) {
        expect(yield* refusal(options)).toMatchObject({ _tag: "InvalidRequest", issues: [{ path }] })
      }
      expect((yield* refusal({}, "stable")).message).toMatch(/same as the current config/)
      expect(yield* refusal({}, "new", "absent")).toMatchObject({ _tag: "NotFound", resource: "ref" })
      expect(yield* refusal({ app: "absent" })).toMatchObject({ _tag: "NotFound", resource: "application" })
      expect(yield* refusal({ expect: 2 })).toMatchObject({ _tag: "RefMoved", actual: 1 })
      const absent = canaries.startAddress("live", candidate.replace(/\d+$/, "1"), { app })
      expect(yield* Effect.flip(absent)).toMatchObject({ _tag: "NotFound", resource: "config" })
      expect((yield* Effect.flip(abort)).message).toMatch(/has ended as aborted already/)
      expect(yield* events()).toEqual(before)
    })
  )

  it.effect("passes each step once, after its successes and the attempts that were running, and is promoted", () =>
    Effect.gen(function* () {
      const step = { percent: 50, minMs: 0, minSuccesses: 2 }
      const { run, complete, status, head, logged, candidate } = yield* trial({
        steps: [step, step],
        message: "Faster"
      })
      const [a, b, ...slow] = (yield* run()).candidate
      yield* Effect.andThen(complete([a]), crowd)
      expect(yield* status).toMatchObject({ step: 1, waitingFor: "1 more success on the candidate" })
      yield* Effect.andThen(complete([b]), crowd)
      expect(yield* status).toMatchObject({ step: 1, waitingFor: "the candidate's running attempts to end" })

      // These start later, so the first step does not wait for them. They are successes of the second.
      const later = (yield* run()).candidate
      yield* Effect.andThen(
        complete(slow),
        eventually(Effect.andThen(crowd, status), ({ step }) => step === 2)
      )
      expect(yield* status).toMatchObject({ state: "running", stepSuccesses: 0 })
      yield* Effect.andThen(
        complete(later),
        eventually(Effect.andThen(crowd, status), ({ endedAt }) => endedAt !== null)
      )

      expect(yield* status).toMatchObject({ state: "promoted", percent: 100, stepSuccesses: later.length })
      expect(yield* head).toMatchObject({ number: 2, address: candidate, message: "Faster" })
      expect(types(yield* logged("canary.*"))).toEqual(["canary.started", "canary.advanced", "canary.promoted"])
    })
  )

  it.effect("does not pass a step before its time, and is rolled back at its deadline", () =>
    Effect.gen(function* () {
      const { sql, canary, status } = yield* trial({ steps: [{ percent: 50, minMs: 60_000, minSuccesses: 0 }] })
      yield* judge
      expect((yield* status).state).toBe("running")
      yield* sql`UPDATE pinwork.ref_canaries SET deadline_at = now() WHERE id = ${canary.id}`
      yield* judge
      expect(yield* status).toMatchObject({
        state: "rolled-back",
        reason: expect.stringMatching(/deadline passed in step 1 of 1/)
      })
    })
  )

  it.effect("is not rolled back by an outage that fails both sides alike", () =>
    Effect.gen(function* () {
      const { run, fail, status } = yield* trial()
      const { stable, candidate } = yield* run(200)
      yield* Effect.andThen(fail([...stable.slice(0, 40), ...candidate.slice(0, 40)]), judge)
      expect(yield* status).toMatchObject({
        state: "running",
        counts: { stable: { failed: 40 }, candidate: { failed: 40 } }
      })
    })
  )

  it.effect("that fails is rolled back once by maintenance, and every job then completes on the stable config", () =>
    Effect.gen(function* () {
      const { send, start, all, status, stable, head, logged } = yield* trial()
      yield* Effect.all([Layer.build(Layer.fresh(Maintenance.layer())), Layer.build(Layer.fresh(Maintenance.layer()))])
      yield* send(100)
      const Count = (_, job) => (job.onCandidate ? Effect.fail(new Error("Broken")) : Effect.void)
      yield* Effect.provide(start({ Count }, { configs: Target }), Logger.layer([]))
      const jobs = yield* eventually(all, (each) => each.every(({ state }) => state === "completed"))

      expect(new Set(jobs.map(({ config }) => config))).toEqual(new Set([stable]))
      const { state, reason, evidence } = yield* status
      expect([state, evidence >= 100]).toEqual(["rolled-back", true])
      expect(reason).toMatch(/more than chance explains. The errors of job \d+ show how.$/)
      expect((yield* head).number).toBe(1)
      expect(types(yield* logged("canary.*"))).toEqual(["canary.started", "canary.rolled-back"])
    })
  )

  it.effect("says that no worker can read its candidate, and is not promoted meanwhile", () =>
    Effect.gen(function* () {
      const Newer = Variant.make("Target", { host: Schema.String }).next({ url: Schema.String }, ({ host }) => ({
        url: host
      }))
      const { send, start, status, all, abort } = yield* trial({
        sum: Sum.make(Newer),
        value: { url: "new" },
        steps: [{ percent: 50, minMs: 0, minSuccesses: 0 }]
      })
      yield* send(60)
      yield* start({ Count: () => Effect.void }, { configs: Target })
      yield* Effect.andThen(
        eventually(status, ({ reason }) => reason !== null),
        judge
      )
      const { state, reason } = yield* status
      expect(state).toBe("running")
      expect(reason).toMatch(/No worker of the queue "scene\d+" can read the candidate, which is Target version 2/)
      yield* abort
      yield* eventually(all, (jobs) => jobs.every((job) => job.state === "completed"))
    })
  )

  it.effect("is promoted by hand once for a key, and only if it is the one meant", () =>
    Effect.gen(function* () {
      const { app, canaries, canary, candidate, abort, head } = yield* trial()
      yield* abort
      const second = yield* canaries.startAddress("live", candidate, { app, steps: holding })
      expect((yield* Effect.flip(canaries.promote("live", { app, id: canary.id })))._tag).toBe("Conflict")
      const promote = canaries.promote("live", { app, id: second.id, message: "Looks good", idempotencyKey: "once" })
      expect(yield* promote).toEqual(yield* promote)
      expect(yield* head).toMatchObject({ number: 2, address: candidate, message: "Looks good" })

      const first = yield* canaries.list("live", { app, limit: 1 })
      const rest = yield* canaries.list("live", { app, cursor: first.next })
      expect([...first.items, ...rest.items].map(({ state }) => state)).toEqual(["promoted", "aborted"])
      expect(rest.next).toBeNull()
    })
  )

  it.effect("is aborted by any other move of its ref, and by its deletion", () =>
    Effect.gen(function* () {
      const manifests = yield* Manifests
      for (const [move, reason] of [
        [({ refs, app }) => refs.rollout(Target, "live", { host: "other" }, { app }), /Rollout 2 moved the ref/],
        [({ candidate, app }) => manifests.commit({ refs: { live: candidate } }, { app }), /Rollout 2 moved the ref/],
        [({ refs, app }) => refs.remove("live", { app }), /was deleted/]
      ]) {
        const scene = yield* trial()
        yield* Effect.andThen(scene.send(60), move(scene))
        expect(yield* scene.status).toMatchObject({ state: "aborted", reason: expect.stringMatching(reason) })
        expect(scene.sides(yield* scene.all).stable).toHaveLength(60)
      }
    }).pipe(Effect.provide(Manifests.layer))
  )

  it.effect("keeps its configs from collection until it is pruned, and goes with its application", () =>
    Effect.gen(function* () {
      const { app, sql, canary, abort, run, complete } = yield* trial()
      const collect = (yield* ConfigStore).collect({ app, grace: 0 })
      yield* Effect.andThen(abort, pruneCanaries)
      expect((yield* collect).configs).toBe(0)
      yield* sql`UPDATE pinwork.ref_canaries SET ended_at = now() - interval '91 days' WHERE id = ${canary.id}`
      yield* pruneCanaries
      expect((yield* collect).configs).toBe(1)
      yield* complete((yield* run()).stable)

      const other = yield* trial()
      yield* other.complete((yield* other.run()).candidate)
      yield* sql`DELETE FROM pinwork.ref_canaries WHERE id < ${other.canary.id}`
      yield* Effect.andThen((yield* Applications).remove(other.app), pruneCanaries)
      expect(yield* sql`SELECT FROM pinwork.ref_canaries UNION ALL SELECT FROM pinwork.canary_tallies`).toEqual([])
    })
  )
})
