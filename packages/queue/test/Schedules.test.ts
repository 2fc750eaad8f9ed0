import { expect } from "@effect/vitest"
import { Refs } from "@pinwork/store"
import { Effect, Layer, Logger } from "effect"
import { Schedules } from "../src/index.ts"
import { Enqueuer } from "../src/internal/enqueue/Enqueuer.ts"
import { fireDue } from "../src/internal/schedules/ticker.ts"
import { Count, Jobs, numbers, scene, suite, Target } from "./Harness.ts"

const fire = Effect.provide(fireDue, [Enqueuer.layer, Logger.layer([])])

const scheduling = Effect.gen(function* () {
  const all = yield* scene
  const { app, queue, sql } = all
  const schedules = yield* Schedules
  return {
    ...all,
    schedules,
    put: (name, job, cron = "@yearly") =>
      schedules.put(Count, name, { cron, job: { payload: { n: 1 }, queue, ...job } }, { app }),
    miss: sql`
      UPDATE pinwork.schedules SET next_run_at = now() - interval '5 years'
      WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app})`
  }
})

suite("Schedules", (it) => {
  it.effect("after downtime a schedule fires once, however many processes race for it", () =>
    Effect.gen(function* () {
      const { app, schedules, put, miss, take } = yield* scheduling
      const { schedule } = yield* put("yearly")
      yield* miss
      // Declaring it again at start must not lose the tick that was missed.
      expect((yield* put("yearly")).created).toBe(false)
      yield* Effect.replicateEffect(fire, 6, { concurrency: 6 })
      expect(numbers(yield* take())).toEqual([1])
      expect(yield* schedules.get("yearly", { app })).toMatchObject({ nextRunAt: schedule.nextRunAt, lastError: null })
    })
  )

  it.effect("a schedule that names a ref pins its config at each tick", () =>
    Effect.gen(function* () {
      const { app, put, miss, take } = yield* scheduling
      const refs = yield* Refs
      for (const host of ["one", "two"]) {
        yield* refs.rollout(Target, "live", { host }, { app })
        yield* Effect.all([put("deploy", { config: "live" }), miss, fire])
      }
      expect((yield* take()).map(({ config }) => config.data.host)).toEqual(["one", "two"])
    })
  )

  it.effect("a schedule that cannot fire says why, and stops no other", () =>
    Effect.gen(function* () {
      const { app, sql, schedules, put, miss, take } = yield* scheduling
      const refs = yield* Refs
      yield* refs.rollout(Target, "gone", { host: "one" }, { app })
      yield* Effect.all([put("a-ref", { config: "gone" }), put("b-zone"), put("c-request"), put("d-good")])
      yield* refs.remove("gone", { app })
      yield* sql`UPDATE pinwork.schedules SET time_zone = 'Mars/Olympus' WHERE name = 'b-zone'`
      yield* sql`UPDATE pinwork.schedules SET settings = settings - 'kind' WHERE name = 'c-request'`
      yield* Effect.andThen(miss, fire)
      expect(yield* take()).toHaveLength(1)
      expect((yield* schedules.list({ app })).items.map(({ lastError }) => lastError)).toEqual([
        expect.stringContaining('no ref "gone"'),
        expect.stringContaining("time zone"),
        expect.stringContaining('"kind"'),
        null
      ])
    })
  )

  it.effect("a schedule is checked when it is written", () =>
    Effect.gen(function* () {
      const { app, schedules, put } = yield* scheduling
      const request = { cron: "@daily", job: { payload: { kind: "Count" } } }
      expect((yield* Effect.flip(schedules.putRequest(Jobs, "a", request, { app }))).issues[0].path).toBe(
        "/job/payload/data/n"
      )
      expect((yield* Effect.flip(put("a", {}, "soon"))).issues[0].path).toBe("/cron")
      const { issues } = yield* Effect.flip(
        schedules.putRequest(Jobs, "a", { ...request, cron: "soon", timeZone: "here" }, { app })
      )
      expect(issues.map(({ path }) => path)).toEqual(["/cron", "/timeZone", "/job/payload/data/n"])
      expect(yield* Effect.flip(put("a", { config: "absent" }))).toMatchObject({ resource: "ref" })
      expect((yield* schedules.list({ app })).items).toEqual([])
    })
  )

  it.effect("schedules are paged and removed, and only changes are logged", () =>
    Effect.gen(function* () {
      const { app, schedules, put, events } = yield* scheduling
      yield* Effect.all([put("a"), put("a"), put("a", {}, "@monthly"), put("b")])
      const page = yield* schedules.list({ app, limit: 1 })
      expect(yield* schedules.list({ app, limit: 1, cursor: page.next })).toMatchObject({
        items: [{ name: "b" }],
        next: null
      })
      yield* schedules.remove("a", { app })
      expect(yield* Effect.flip(schedules.remove("a", { app }))).toMatchObject({ resource: "schedule" })
      expect(yield* events("a")).toEqual(["schedule.created", "schedule.updated", "schedule.deleted"])
    })
  )

  it.effect("a schedule declared in code fires by itself", () =>
    Effect.gen(function* () {
      const { app, queue, take } = yield* scene
      yield* Layer.build(
        Schedules.layerDeclared(Count, { often: { cron: "* * * * * *", job: { payload: { n: 7 }, queue } } }, { app })
      )
      expect(numbers(yield* take({ max: 1, waitMs: 30_000 }))).toEqual([7])
    })
  )
})
