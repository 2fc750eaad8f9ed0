import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { call, pinwork, worker } from "./Harness.ts"
import { Served, session } from "./Session.ts"

const render = (options) => ({ payload: { kind: "RenderDeployment" }, ...options })

layer(Served.layer, { excludeTestServices: true })("the command in an incident", (it) => {
  it.effect("finds a customer's jobs, limits them, cancels them and erases them", () =>
    Effect.gen(function* () {
      const { api, env, run, text, json } = yield* session()
      yield* api("/jobs/batch", { items: ["acme", "acme", "other"].map((group) => render({ group, queue: "noisy" })) })
      expect(yield* text("queues", "set", "noisy", "--paused", "--rate-per-group", "10/1s")).toBe(
        "Queue noisy: paused, 10/1000ms per group"
      )
      yield* text("queues", "set", "noisy", "--no-paused", "--rate-per-group", "none", "--concurrency-per-group", "2")
      expect(yield* text("queues")).toMatch(/\nnoisy +3 +0 +0 +0 +2 per group$/)

      expect(
        (yield* json("jobs", "--group", "acme", "--created-after", "2020-01-01T00:00:00Z", "--data", "{}")).items
      ).toHaveLength(2)
      const cancel = ["cancel", "--state", "pending"]
      expect(yield* text("jobs", ...cancel, "--group", "acme", "--dry-run")).toBe("Found 2 jobs, and changed nothing")
      for (const widening of [
        ["--group", "acme", ...cancel],
        [...cancel, "--group", ""],
        [...cancel, "--group"],
        [...cancel, "--data", "{}"]
      ]) {
        expect((yield* run("jobs", ...widening)).code, widening.join(" ")).not.toBe(0)
      }
      expect((yield* pinwork(["jobs", "cancel"], { ...env, PINWORK_STATE: "pending" })).stderr).toContain(
        "Give --state"
      )
      expect(yield* text("jobs", ...cancel, "--group", "acme")).toBe("Cancelled 2 jobs")
      expect(yield* text("search-index", "create")).toBe("The search index is ready")
      expect(yield* text("jobs", "delete", "--state", "cancelled", "--group", "acme")).toBe("Erased 2 jobs")
      expect((yield* api("/jobs")).items).toMatchObject([{ group: "other", state: "pending" }])
    })
  )

  it.effect("runs a job now, prints its log as text, and retries it with another config", () =>
    Effect.gen(function* () {
      const { url, api, text, json } = yield* session()
      const bad = yield* api("/refs/web/rollouts", { document: worker("bad") })
      const { id } = yield* api("/jobs", render({ config: "web", queue: "broken", delayMs: 3_600_000 }))
      expect(yield* text("jobs", "run", id)).toBe(`Job ${id} is due now`)
      const [{ lease }] = (yield* call(url, "/v1/leases", { queue: "broken" })).items
      yield* call(url, `/v1/leases/${lease}/heartbeat`, { logs: ["\u001b[2JCleared"] })
      yield* call(url, `/v1/leases/${lease}/fail`, { message: "No", retry: false })
      expect(yield* text("jobs", "logs", id)).toMatch(/\n1 +\S+ +info +\\u001b\[2JCleared$/)

      const good = yield* api("/refs/web/rollouts", { document: worker("good") })
      expect(yield* text("jobs", "retry", "--state", "failed", "--config", bad.address, "--repin", "web")).toBe(
        "Queued 1 job again"
      )
      expect((yield* api(`/jobs/${id}/cancel`, {})).config).toBe(good.address)
      expect((yield* json("jobs", "retry", id, "--repin", bad.address)).config).toBe(bad.address)
    })
  )
})
