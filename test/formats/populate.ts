/** Makes every kind of row, in every state. */
import { Effect } from "effect"
import { SqlClient } from "effect/sql"
import { site, step } from "./catalog.ts"

const awkward = { "": [1e308, -0.5, 123456789012345670000, null], "naïve 🙂": "'; \\ \" $$\n", ["__proto__"]: {} }

/** Gives the ids and secrets that only a caller is told. */
export const populate = Effect.fnUntraced(function* (api) {
  const sql = yield* SqlClient.SqlClient
  const call = (method, path, body, headers) =>
    Effect.flatMap(api.call(method, `/v1${path}`, body, headers), (response) =>
      response.status < 300 ? Effect.succeed(response.body) : Effect.die(new Error(response.text))
    )
  const post = (path, body, headers) => call("POST", path, body, headers)

  yield* call("PUT", "/apps/signed", { hash: "sha256" })
  yield* call("PUT", "/apps/gone")
  yield* call("DELETE", "/apps/gone")
  for (const app of ["default", "signed"]) {
    yield* post(`/apps/${app}/configs`, { kind: "Anything", data: { value: awkward } })
    yield* post(`/apps/${app}/refs/production/rollouts`, { document: site("one"), message: "First" })
    const document = { kind: "Site", version: 2, data: { host: "two", port: 80 } }
    yield* post(`/apps/${app}/refs/production/rollouts`, { document, jobs: [step("pinned")] })
    yield* post(`/apps/${app}/refs/production/rollouts`, { rollout: 1 })
  }
  const { address } = yield* post("/apps/default/refs/removed/rollouts", { document: site("old") })
  yield* call("DELETE", "/apps/default/refs/removed")
  // Storing a config again is noted once a second at most.
  yield* Effect.delay(post("/apps/default/configs", site("old")), "1100 millis")

  const enqueue = (job, headers) => post("/apps/default/jobs", job, headers)
  const attempt = Effect.fnUntraced(function* (name, action, body) {
    const { id } = yield* enqueue(step(name, { queue: "worked", config: "production" }))
    const { items } = yield* post("/leases", { queue: "worked", leaseMs: 900_000 })
    if (action !== undefined) yield* post(`/leases/${items[0].lease}/${action}`, body)
    return { id, lease: items[0].lease }
  })
  const century = 100 * 365 * 86_400_000
  yield* call("PUT", "/queues/worked", { concurrency: 9, concurrencyPerApp: 5, rate: { limit: 100, perMs: 60_000 } })
  yield* call("PUT", "/queues/held", { paused: true })
  yield* attempt("completed", "complete", { result: awkward })
  yield* attempt("failed", "fail", { message: "For good", retry: false })
  yield* attempt("retrying", "fail", { message: "For now", delayMs: century })
  yield* attempt("snoozed", "snooze", { delayMs: century })
  yield* post(`/apps/default/jobs/${(yield* attempt("cancelled")).id}/cancel`)
  const waits = yield* attempt("waiting")
  yield* call("PUT", `/leases/${waits.lease}/steps/first`, { result: awkward })
  yield* post(`/apps/default/jobs/${waits.id}/signals/early`, { data: awkward })
  yield* post(`/leases/${waits.lease}/wait`, { signal: "approval" })
  yield* attempt("asleep", "sleep", { name: "nap", delayMs: century })
  const running = yield* attempt("running")
  const corrupt = yield* enqueue(step("quarantined", { queue: "worked" }))
  yield* sql`UPDATE pinwork.jobs SET payload = '{"name": 1}' WHERE id = ${corrupt.id}`
  yield* post("/leases", { queue: "worked" })

  yield* call("PUT", "/queues/shared", { concurrencyPerGroup: 2, ratePerGroup: { limit: 9, perMs: 2_000_000_000 } })
  yield* enqueue(step("reporting", { queue: "shared", group: "acme" }))
  const [reporting] = (yield* post("/leases", { queue: "shared" })).items
  yield* post(`/leases/${reporting.lease}/heartbeat`, { progress: { done: 1, total: 2 }, logs: ["naïve 🙂"] })
  yield* post(`/leases/${reporting.lease}/complete`)
  yield* post("/tokens", { role: "worker", app: "signed", queues: ["shared"] })

  yield* enqueue(step("keyed", { key: "one", priority: 5 }), { "idempotency-key": "once" })
  yield* enqueue(step("dependent", { after: [waits.id], onDependencyFailure: "cancel" }))
  yield* enqueue(step("later", { runAt: "2999-01-01T00:00:00Z" }))
  yield* enqueue(step("paused", { queue: "held" }))
  yield* post("/apps/default/jobs/batch", { items: ["head", "tail"].map((name) => step(name, { orderKey: "line" })) })

  const tried = "/apps/signed/refs/production"
  for (const ending of ["abort", "promote", undefined]) {
    const { stable } = yield* post(`${tried}/canary`, {
      document: site(`canary-${ending}`),
      deadlineMs: 30 * 86_400_000
    })
    const items = Array.from({ length: 20 }, (_, n) => ({ subject: `host-${n}`, address: stable, ok: n > 0 }))
    yield* post(`${tried}/canary/outcomes`, { items })
    yield* post("/apps/signed/jobs", step("drawn", { queue: "held", config: "production" }))
    if (ending !== undefined) yield* post(`${tried}/canary/${ending}`)
  }

  const job = step("tick", { queue: "ticks", config: address })
  yield* call("PUT", "/apps/default/schedules/nightly", { cron: "0 3 * * *", timeZone: "Europe/Paris", job })
  yield* call("PUT", "/consumers/audit", { position: "3" })
  const { token } = yield* post("/tokens", { role: "read", app: "signed", name: "reader" })
  return { token, running, waits }
})
