import { expect, layer } from "@effect/vitest"
import { Client } from "@pinwork/api"
import { Effect } from "effect"
import { adminToken, Api, expectProblem, ping } from "../Harness.ts"

const blob = (value) => ({ kind: "Blob", data: { value } })

layer(Api.layer({ adminToken }), { excludeTestServices: true })("operating over HTTP", (it) => {
  it.effect("a list takes the whole filter, with data as JSON text", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const { body: job } = yield* api.post(`${app}/jobs`, { ...ping, group: "a&b", queue: "listed" })
      yield* api.post(`${app}/jobs`, { ...ping, queue: "listed" })
      const list = (query) => api.get(`${app}/jobs?${new URLSearchParams(query)}`)
      const data = JSON.stringify(job.payload.data)
      const found = yield* list({ group: "a&b", data, createdAfter: "2020-01-01 00:00:00+00" })
      expect(found.body).toMatchObject({ items: [{ id: job.id }], next: null })
      expect((yield* list({ data: '{"no":1}' })).body.items).toEqual([])
      for (const bad of [
        "{",
        "null",
        '{"a":1,"a":2}',
        '{"a":9007199254740993}',
        '"\\u0000"',
        `"${"x".repeat(5000)}"`
      ]) {
        expectProblem(yield* list({ data: bad }), 400, "invalid-request", ["/data"])
      }
    })
  )

  it.effect("a bulk action counts, and refuses whatever would widen it", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      yield* api.post(`${app}/jobs/batch`, {
        items: ["a", "a", "b"].map((group) => ({ ...ping, group, queue: "bulk" }))
      })
      const cancel = (body, query = "") => api.post(`${app}/jobs/cancel${query}`, body)
      expectProblem(yield* cancel({}), 400, "invalid-request", ["/state"])
      expectProblem(yield* cancel({ state: "pending", tenant: "a" }), 400, "invalid-request", ["/tenant"])
      expectProblem(yield* cancel({ state: "pending", group: null, data: null }), 400, "invalid-request", [
        "/group",
        "/data"
      ])
      expectProblem(yield* cancel({ state: "pending", data: {} }), 400, "invalid-request", ["/data"])
      expectProblem(yield* cancel({ state: "pending" }, "?dryRun=true"), 400, "invalid-request", ["/dryRun"])
      expect((yield* cancel({ state: "pending", dryRun: true })).body).toEqual({ count: 3 })
      expect((yield* cancel({ state: "pending", group: "a" })).body).toEqual({ count: 2 })
      expect((yield* api.post(`${app}/jobs/delete`, { state: "cancelled" })).body).toEqual({ count: 2 })
      expect((yield* api.get(`${app}/jobs`)).body.items).toMatchObject([{ group: "b" }])
    })
  )

  it.effect("the typed client retries and renews with a body, or as before without one", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const client = yield* Effect.provide(Client, Client.layer({ url: api.url, token: adminToken }))
      const { address } = (yield* api.post("/v1/apps/default/refs/fixed/rollouts", { document: blob(1) })).body
      const { id } = (yield* api.post("/v1/apps/default/jobs", { ...ping, queue: "typed", delayMs: 3_600_000 })).body
      const params = { app: "default", id }
      yield* client.jobs.run({ params })
      const [{ lease }] = (yield* client.leases.acquire({ payload: { queue: "typed" } })).items
      yield* client.leases.heartbeat({ params: { lease }, payload: { progress: { done: 1 }, logs: ["One"] } })
      yield* client.leases.heartbeat({ params: { lease } })
      expect((yield* client.jobs.get({ params, query: {} })).progress).toEqual({ done: 1 })
      expect((yield* client.jobs.logs({ params })).items).toMatchObject([{ attempt: 1, level: "info", message: "One" }])
      const tooLong = { progress: "x".repeat(5000) }
      expectProblem(yield* api.post(`/v1/leases/${lease}/heartbeat`, tooLong), 400, "invalid-request", ["/progress"])

      yield* client.jobs.cancel({ params })
      expect((yield* client.jobs.retry({ params })).config).toBeNull()
      yield* client.jobs.cancel({ params })
      expect((yield* client.jobs.retry({ params, payload: { repin: "fixed" } })).config).toBe(address)
    })
  )

  it.effect("a worker's token is held to its application and its queues, until it is revoked", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const path = yield* admin.app
      const app = path.split("/").at(-1)
      for (const at of ["/v1/apps/default", path])
        for (const queue of ["mine", "theirs"]) yield* admin.post(`${at}/jobs`, { ...ping, queue })
      const worker = yield* admin.issue({ role: "worker", app, queues: ["mine"] })
      expect((yield* worker.get("/v1/identity")).body).toEqual({ id: worker.id, role: "worker", app, queues: ["mine"] })
      expect((yield* admin.get("/v1/tokens")).body.items).toMatchObject([{ id: worker.id, app, queues: ["mine"] }])

      for (const request of [{}, { queue: "theirs" }, { queue: "mine", app: "default" }])
        expectProblem(yield* worker.post("/v1/leases", request), 403, "forbidden")
      const { items } = (yield* worker.post("/v1/leases", { queue: "mine", max: 9 })).body
      expect(items).toMatchObject([{ job: { app } }])
      expect((yield* worker.post(`/v1/leases/${items[0].lease}/complete`)).status).toBe(204)

      for (const request of [{ queue: "mine" }, { queue: "theirs", app }]) {
        const [{ lease }] = (yield* admin.post("/v1/leases", request)).body.items
        expectProblem(yield* worker.post(`/v1/leases/${lease}/complete`), 403, "forbidden")
        expectProblem(yield* worker.post("/v1/leases/heartbeat", { items: [{ lease }] }), 403, "forbidden")
        expectProblem(
          yield* worker.post("/v1/leases/settle", { items: [{ lease, outcome: "complete" }] }),
          403,
          "forbidden"
        )
      }
      expect((yield* admin.delete(`/v1/tokens/${worker.id}`)).status).toBe(204)
      expectProblem(yield* worker.post("/v1/leases", { queue: "mine" }), 401, "unauthenticated")
    })
  )
})
