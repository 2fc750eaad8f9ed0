import { expect } from "@effect/vitest"
import { Variant } from "@pinwork/domain"
import { Effect, Schema } from "effect"
import { Rollouts, Schedules } from "../../src/index.ts"
import { Enqueuer } from "../../src/internal/enqueue/Enqueuer.ts"
import { fireDue } from "../../src/internal/schedules/ticker.ts"
import { catalog, Count } from "../Harness.ts"
import { judge, suite, sweep, trial } from "./trial.ts"

const ids = (items) => items.map((item) => (item.job ?? item).id).toSorted()

/** A candidate that has the kind and version that workers know, and does not decode for them. */
const undecodable = { sum: Variant.make("Target", { host: Schema.Int }), value: { host: 1 } }

/** Makes 30 schedules that name the ref, and are due. */
const schedule = Effect.fnUntraced(function* ({ app, queue, sql }) {
  const schedules = yield* Schedules
  const job = { payload: { kind: "Count", data: { n: 1 } }, queue, config: "live" }
  for (let n = 0; n < 30; n++) yield* schedules.putRequest(Count, `s${n}`, { cron: "0 0 1 1 *", job }, { app })
  yield* sql`UPDATE pinwork.schedules SET next_run_at = now() WHERE settings ->> 'queue' = ${queue}`
})
const tick = Effect.provide(fireDue, Enqueuer.layer)

suite("The jobs of a canary", (it) => {
  it.effect("are drawn one by one with the step's probability, unless they are pinned by address", () =>
    Effect.gen(function* () {
      const { app, queue, jobs, get, send, all, sides, stable } = yield* trial({ steps: [{ percent: 20 }] })
      yield* Effect.all([send(900), send(100, { config: stable })])
      const drawn = sides((yield* all).slice(0, 900)).candidate.length
      // Six standard deviations.
      expect(Math.abs(drawn - 180)).toBeLessThan(72)
      expect(sides((yield* all).slice(900)).candidate).toEqual([])

      const request = { payload: { kind: "Count", data: { n: 1 } }, queue, config: "live" }
      const answers = yield* Effect.replicateEffect(jobs.enqueueDocument(Count, request, { app }), 100, {
        concurrency: 50
      })
      expect(sides(answers).candidate).not.toEqual([])
      for (const { id, config } of answers) expect((yield* get(id)).config).toBe(config)
    })
  )

  it.effect("are drawn when they have keys, when they replace others, and when a schedule makes them", () =>
    Effect.gen(function* () {
      const { app, queue, sql, addMany, all, sides, take, complete, status } = yield* trial()
      yield* addMany(40, (n) => ({ key: `k${n}` }))
      yield* addMany(40, (n) => ({ key: `k${n}`, config: "live", onDuplicate: "replace" }))
      yield* Effect.andThen(schedule({ app, queue, sql }), tick)

      const jobs = yield* all
      for (const some of [jobs.slice(0, 40), jobs.slice(40)]) expect(sides(some).candidate).not.toEqual([])
      yield* complete(yield* take())
      const { counts } = yield* status
      expect([counts.candidate.succeeded, counts.stable.succeeded + counts.candidate.succeeded]).toEqual([
        sides(jobs).candidate.length,
        70
      ])
    })
  )

  it.effect("count once, at their first completion or failure", () =>
    Effect.gen(function* () {
      const { app, jobs, leases, run, take, complete, fail, expire, status } = yield* trial()
      const [done, failed, crashed, snoozed, cancelled] = (yield* run()).candidate
      yield* Effect.all([
        complete([done, done]),
        fail([failed]),
        expire(crashed.job.id),
        leases.snooze(snoozed.lease, 0)
      ])
      yield* Effect.andThen(jobs.cancel(cancelled.job.id, { app }), jobs.retry(cancelled.job.id, { app }))
      const again = yield* take()
      expect(ids(again)).toEqual(ids([failed, crashed, snoozed, cancelled]))
      expect((yield* status).counts.candidate).toEqual({ succeeded: 1, failed: 2 })

      yield* Effect.andThen(complete(again), judge)
      expect((yield* status).counts).toEqual({
        candidate: { succeeded: 3, failed: 2 },
        stable: { succeeded: 0, failed: 0 }
      })
    })
  )

  it.effect("go back when it is aborted, except those that ended or were pinned by address", () =>
    Effect.gen(function* () {
      const { app, jobs, add, run, get, complete, fail, abort, status, logged, canary, stable, candidate } =
        yield* trial()
      const [done, dead, waiting, finishing, failing] = (yield* run()).candidate
      yield* Effect.all([complete([done]), fail([dead], { retry: false }), fail([waiting], { delayMs: 60_000 })])
      const pinned = yield* add(1, { config: candidate })
      expect((yield* abort).reason).toBe(
        "It was aborted by hand. 1 job has failed for good on the candidate. To retry on the ref's config, run: " +
          `pinwork jobs retry --state failed --config ${candidate} --repin live --app ${app}`
      )
      yield* Effect.all([sweep, complete([finishing]), fail([failing])])

      const configOf = ({ job }) => Effect.map(get(job.id), ({ config }) => config)
      expect(yield* Effect.forEach([waiting, failing], configOf)).toEqual([stable, stable])
      for (const each of [done, dead, finishing, { job: { id: pinned } }]) expect(yield* configOf(each)).toBe(candidate)
      const repinned = yield* logged("job.repinned")
      expect(repinned.map(({ subject }) => subject)).toEqual([waiting.job.id, failing.job.id])
      expect(repinned[0].data).toEqual({ kind: "Count", queue: app, from: candidate, to: stable, canary: canary.id })

      expect((yield* jobs.retry(dead.job.id, { app })).config).toBe(stable)
      expect((yield* status).reason).toBe("It was aborted by hand.")
    })
  )

  it.effect("keep their configs when it is promoted", () =>
    Effect.gen(function* () {
      const { app, canaries, send, all, take, sides } = yield* trial()
      const before = sides(yield* Effect.andThen(send(60), all))
      yield* Effect.andThen(canaries.promote("live", { app }), sweep)
      expect(ids(sides(yield* take()).stable)).toEqual(ids(before.stable))
    })
  )

  it.effect("leave the quarantine that a candidate put them in, which the reason names", () =>
    Effect.gen(function* () {
      const { sql, send, all, sides, take, get, status, events, stable } = yield* trial(undecodable)
      const [corrupt, ...others] = sides(yield* Effect.andThen(send(100), all)).candidate
      yield* Effect.andThen(sql`UPDATE pinwork.jobs SET priority = -1, payload = '{}' WHERE id = ${corrupt.id}`, take())
      yield* judge

      expect(yield* status).toMatchObject({
        state: "rolled-back",
        reason: expect.stringMatching(/Workers cannot read the candidate/)
      })
      expect(ids(sides(yield* take()).stable)).toEqual(ids(others))
      expect(yield* events(others[0].id)).toEqual(["job.enqueued", "job.quarantined", "job.repinned", "job.requeued"])
      expect(yield* get(corrupt.id)).toMatchObject({ state: "quarantined", config: stable })
    })
  )

  it.effect("are taken back in batches when there are many", () =>
    Effect.gen(function* () {
      const { sql, send, abort, canary } = yield* trial()
      const left = sql`SELECT FROM pinwork.jobs WHERE canary_id = ${canary.id} AND on_candidate`
      yield* Effect.andThen(send(5000), abort)
      expect((yield* left).length).toBeGreaterThan(1000)
      expect(yield* Effect.andThen(sweep, left)).toEqual([])
    })
  )

  it.effect("do not include those of a rollout, which get its config", () =>
    Effect.gen(function* () {
      const { app, queue, all } = yield* trial()
      const jobs = Array.from({ length: 40 }, (_, n) => ({ payload: { _tag: "Count", n }, queue }))
      const { address } = yield* (yield* Rollouts).create(catalog, "live", { host: "other" }, { app, jobs })
      expect(new Set((yield* all).map(({ config }) => config))).toEqual(new Set([address]))
    })
  )
})

suite("A rollback waits for no open transaction, and strands none of its jobs", (it) => {
  const writes = {
    "an enqueue": ({ send }) => Effect.succeed(send(60)),
    "a schedule's tick": (scene) => Effect.as(schedule(scene), tick),
    "a settlement": ({ run, leases }) =>
      Effect.map(run(), ({ candidate }) =>
        Effect.forEach(candidate, ({ lease }) => leases.fail(lease, { message: "no", delayMs: 0 }))
      ),
    "a retry by hand": ({ app, jobs, run, fail }) =>
      Effect.as(
        Effect.flatMap(run(), ({ candidate }) => fail(candidate, { retry: false })),
        jobs.retryMany({ state: "failed" }, { app })
      )
  }

  for (const [name, prepare] of Object.entries(writes)) {
    for (const rescuer of ["maintenance", "the claim"]) {
      it.effect(`${name} that commits afterwards is put right by ${rescuer}`, () =>
        Effect.gen(function* () {
          const scene = yield* trial()
          const { uncommitted, abort, all, take, sides, logged } = scene
          const commit = yield* uncommitted(yield* prepare(scene))
          yield* Effect.all([abort, sweep, commit])
          const stranded = sides(yield* all).candidate
          expect(stranded).not.toEqual([])

          if (rescuer === "maintenance") yield* sweep
          else expect(ids(sides(yield* take()).stable)).toEqual(expect.arrayContaining(ids(stranded)))
          expect(sides(yield* all).candidate).toEqual([])
          expect((yield* logged("job.repinned")).map(({ subject }) => subject).toSorted()).toEqual(ids(stranded))
        })
      )
    }
  }

  it.effect("a quarantined job whose key an open transaction has taken stays, pinned to the stable config", () =>
    Effect.gen(function* () {
      const { add, addMany, take, all, get, sides, uncommitted, abort, stable } = yield* trial(undecodable)
      yield* Effect.andThen(
        addMany(60, (n) => ({ config: "live", key: `k${n}` })),
        take()
      )
      const [twin, ...others] = sides(yield* all).candidate
      const commit = yield* uncommitted(add(1, { key: twin.key }))
      yield* Effect.all([abort, commit, sweep])
      expect(yield* get(twin.id)).toMatchObject({ state: "quarantined", config: stable })
      expect(ids(sides(yield* take()).stable)).toEqual(ids(others))
    })
  )

  it.effect("a ref that an open transaction holds keeps no other canary from being judged", () =>
    Effect.gen(function* () {
      const ready = { steps: [{ percent: 50, minMs: 0, minSuccesses: 0 }] }
      const [free, held] = [yield* trial(ready), yield* trial(ready)]
      const commit = yield* held.uncommitted(held.abort)
      yield* Effect.all([judge, commit, judge])
      expect([(yield* free.status).state, (yield* held.status).state]).toEqual(["promoted", "aborted"])
    })
  )

  it.effect("a canary whose change fails keeps no other from being judged", () =>
    Effect.gen(function* () {
      const ready = { steps: [{ percent: 50, minMs: 0, minSuccesses: 0 }] }
      const [free, faulty] = [yield* trial(ready), yield* trial(ready)]
      yield* free.sql`UPDATE pinwork.ref_canaries SET candidate = 'xxh3:0000000000000000:1' WHERE id = ${faulty.canary.id}`
      expect((yield* Effect.exit(judge))._tag).toBe("Failure")
      expect([(yield* free.status).state, (yield* faulty.status).state]).toEqual(["promoted", "running"])
      yield* faulty.abort
    })
  )
})
