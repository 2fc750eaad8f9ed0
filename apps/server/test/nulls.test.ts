import { expect, layer } from "@effect/vitest"
import { Api as Definition } from "@pinwork/api"
import { Nulls } from "@pinwork/domain"
import { Effect } from "effect"
import { adminToken, Api, expectProblem, ping } from "./Harness.ts"

const nulls = (...fields) => Object.fromEntries(fields.map((field) => [field, null]))

layer(Api.layer({ adminToken }), { excludeTestServices: true })("null in a request", (it) => {
  it.effect("is the same as leaving the field out", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const job = { ...ping, ...nulls("key", "priority", "runAt", "delayMs", "config", "queue") }
      const keyed = { "idempotency-key": "once" }
      const first = yield* api.post(`${app}/jobs`, job, keyed)
      expect(first.body).toMatchObject({ key: null, priority: 0, queue: "default" })
      expect((yield* api.post(`${app}/jobs`, ping, keyed)).body.id).toBe(first.body.id)

      const document = { kind: "Blob", version: 1, data: { value: { key: null } } }
      const answers = [
        yield* api.put(app, nulls("hash")),
        yield* api.post(`${app}/jobs/batch`, { items: [job] }),
        yield* api.post(`${app}/refs/a/rollouts`, { document, jobs: [job], ...nulls("address", "rollout", "message") }),
        yield* api.put(`${app}/schedules/a`, { cron: "@daily", timeZone: null, job: { ...ping, key: null } }),
        yield* api.post("/v1/tokens", { role: "read", name: null })
      ]
      expect(answers.filter(({ status }) => status >= 300)).toEqual([])
      expect((yield* api.get(`${app}/refs/a`)).body.document).toEqual(document)
      const batch = yield* api.post(`${app}/configs/batch`, { items: [{ document, address: null }] })
      expect(batch.body.items).toMatchObject([{ created: false }])

      const [{ lease }] = (yield* api.post("/v1/leases", nulls("queue", "kinds", "max", "waitMs"))).body.items
      const failure = { message: "No", ...nulls("retry", "delayMs") }
      expect((yield* api.post(`/v1/leases/${lease}/fail`, failure)).status).toBe(204)
    })
  )

  it.effect("is refused where leaving the field out would lift a guard, and in a document or an unknown field", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const refused = (answer, ...paths) => expectProblem(answer, 400, "invalid-request", paths)
      refused(yield* api.post(`${app}/manifests/commit`, { refs: {}, expect: null }), "/expect")
      refused(yield* api.post(`${app}/manifests/commit`, { refs: {}, expect: { a: null } }), "/expect/a")
      refused(yield* api.put("/v1/consumers/a", { position: "0", expect: null }), "/expect")
      refused(yield* api.post(`${app}/jobs/retry`, { state: "failed", ...nulls("kind", "queue") }), "/kind", "/queue")
      refused(yield* api.post("/v1/tokens", { role: "read", ...nulls("app", "expiresAt") }), "/app", "/expiresAt")
      refused(yield* api.post(`${app}/jobs`, { ...ping, prioritty: null }), "/prioritty")
      const payload = { kind: "Ping", version: null }
      expectProblem(yield* api.post(`${app}/jobs`, { payload }), 400, "invalid-document", ["/payload/version"])
    })
  )

  it("is never dropped from an expect, a filter or a token's limits, on any route", () => {
    const guards = {
      "": ["expect"],
      "/jobs/(retry|cancel|delete)$": ["kind", "queue", "key", "orderKey", "group", "config", "data", "dryRun"],
      "/tokens$": ["app", "queues", "expiresAt"]
    }
    const endpoints = Object.values(Definition.groups).flatMap(({ endpoints }) => Object.values(endpoints))
    for (const { path, payload } of endpoints) {
      const body = nulls(...Object.entries(guards).flatMap(([route, fields]) => (path.match(route) ? fields : [])))
      for (const schema of payload.get("application/json")?.schemas ?? []) {
        expect(Nulls.drop(schema, body), path).toEqual(body)
      }
    }
  })
})
