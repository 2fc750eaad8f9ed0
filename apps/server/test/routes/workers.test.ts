import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { adminToken, Api, expectProblem, ping } from "../Harness.ts"

layer(Api.layer({ adminToken }), { excludeTestServices: true })("workers", (it) => {
  it.effect("one that names itself is listed, and a failed attempt leads to it", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const { id } = (yield* api.post("/v1/apps/default/jobs", { ...ping, queue: "named" })).body
      const worker = { name: "pinger", host: "box", pid: 12 }
      const [{ lease }] = (yield* api.post("/v1/leases", { queue: "named", kinds: ["Ping"], worker })).body.items
      const { items, next } = (yield* api.get("/v1/workers?queue=named")).body
      expect([items, next]).toMatchObject([[{ ...worker, queues: ["named"], kinds: ["Ping"], running: 1 }], null])

      yield* api.post(`/v1/leases/${lease}/fail`, { message: "No" })
      const [error] = (yield* api.get(`/v1/apps/default/jobs/${id}`)).body.errors
      expect((yield* api.get(`/v1/workers/${error.worker}`)).body).toMatchObject({ ...worker, id: items[0].id })
      expectProblem(yield* api.get(`/v1/workers/${crypto.randomUUID()}`), 404, "not-found")
      expectProblem(yield* api.get("/v1/workers/pinger"), 400, "invalid-request")
      expectProblem(yield* api.post("/v1/leases", { worker: { name: "" } }), 400, "invalid-request", ["/worker/name"])
    })
  )

  it.effect("a held token learns nothing of other tenants from them", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const enqueue = (app, queue) => admin.post(`/v1/apps/${app}/jobs`, { ...ping, queue })
      for (const app of ["ours", "rival"]) yield* Effect.andThen(admin.put(`/v1/apps/${app}`), enqueue(app, "shared"))
      const theirs = (yield* enqueue("rival", "rival")).body
      const worker = { name: "for-rival", host: "rival-1", pid: 1 }
      yield* admin.post("/v1/leases", { queue: "shared", max: 2, worker })
      const [{ job }] = (yield* admin.post("/v1/leases", { queue: "rival", worker })).body.items

      yield* (yield* admin.issue({ role: "worker", app: "rival" })).post("/v1/leases", { queue: "shared", worker })
      const rival = yield* admin.issue({ role: "read", app: "rival" })
      expect((yield* rival.get("/v1/workers?limit=1")).body.items).toMatchObject([{ ...worker, app: "rival" }])

      const api = yield* admin.issue({ role: "read", app: "ours" })
      const { body, text } = yield* api.get("/v1/workers")
      expect(body.items).toMatchObject([{ queues: ["shared"], running: 1, pid: null }])
      expect(text + (yield* api.get(`/v1/workers/${body.items[0].id}`)).text).not.toContain("rival")
      expectProblem(yield* api.get(`/v1/workers/${job.worker}`), 404, "not-found")
      expectProblem(yield* api.get(`/v1/workers?job=${theirs.id}`), 404, "not-found")
    })
  )
})
