import { expect, it } from "@effect/vitest"
import { TestDatabase } from "pinwork/testing"
import { Effect, Schedule } from "effect"
import { call, serving, worker } from "../../apps/cli/test/Harness.ts"
import { release1, serveRelease1 } from "./release1.ts"

const app = "/v1/apps/shop"
const ref = `${app}/refs/live`
const items = Array.from({ length: 100 }, () => ({ payload: { kind: "RenderDeployment" }, config: "live" }))

it.live("release 1 enqueues, works, collects and moves refs beside a canary, and cannot harm it", () =>
  Effect.gen(function* () {
    const { url } = yield* TestDatabase
    const current = yield* serving(["--no-worker"], { DATABASE_URL: url })
    const { url: old } = yield* serveRelease1(["--no-worker"], url)
    const start = call(current, `${ref}/canary`, { document: worker("new"), steps: [{ percent: 50 }] })
    const ended = Effect.repeat(call(current, `${ref}/canary`), {
      until: ({ state }) => state !== "running",
      schedule: Schedule.spaced(20)
    })
    const lease = Effect.map(call(old, "/v1/leases", { max: 1000 }), (answer) => answer.items)
    yield* call(old, app, {}, "PUT")
    yield* call(old, `${ref}/rollouts`, { document: worker("old") })

    // Its collection spares the candidate, its jobs are drawn, and its settlements count and take jobs back.
    const { stable, candidate } = yield* start
    expect(yield* (yield* release1(["gc", "--grace", "0"], url)).exit).toBe(0)
    yield* call(old, `${app}/jobs/batch`, { items })
    const tried = (yield* lease).filter(({ job }) => job.config === candidate)
    yield* Effect.forEach(tried, (each) => call(old, `/v1/leases/${each.lease}/fail`, { message: "No", delayMs: 0 }))
    expect((yield* ended).state).toBe("rolled-back")
    expect((yield* lease).map(({ job }) => job.config)).toEqual(tried.map(() => stable))

    // Its move of the ref ends the draw at once, even to the config that the ref has, and then the canary.
    yield* start
    const { jobs } = yield* call(old, `${ref}/rollouts`, {
      address: stable,
      jobs: items.map(({ payload }) => ({ payload }))
    })
    expect((yield* lease).map(({ job }) => job.config)).toEqual(jobs.map(() => stable))
    expect(yield* ended).toMatchObject({ state: "aborted", reason: expect.stringContaining("Rollout 2 moved the ref") })

    yield* Effect.andThen(start, call(old, `${app}/jobs/batch`, { items }))
    yield* call(old, app, undefined, "DELETE")
  }).pipe(Effect.provide(TestDatabase.layer))
)
