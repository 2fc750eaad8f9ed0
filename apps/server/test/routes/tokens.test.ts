import { expect, layer } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import { SqlClient } from "effect/sql"
import { adminToken, Api, expectProblem, ping, serve, until } from "../Harness.ts"
import { open } from "../Streams.ts"

layer(Api.layer({ adminToken }), { excludeTestServices: true })("tokens", (it) => {
  it.effect("a token is shown once, and neither the list, the log nor the database holds it", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const sql = yield* SqlClient.SqlClient
      const created = yield* admin.post("/v1/tokens", { role: "read", app: "default", name: "CI" })
      expect(created).toMatchObject({ status: 201, headers: { "cache-control": "no-store" } })
      const { token, ...listed } = created.body
      expect(listed).toMatchObject({ role: "read", app: "default", name: "CI", expiresAt: null })
      expect((yield* admin.as(token).get("/v1/identity")).body).toEqual({ id: listed.id, role: "read", app: "default" })

      const second = (yield* admin.post("/v1/tokens", { role: "worker" })).body
      const page = (yield* admin.get("/v1/tokens?limit=1")).body
      expect(page.items).toEqual([listed])
      expect((yield* admin.get(`/v1/tokens?cursor=${page.next}`)).body).toMatchObject({
        items: [{ id: second.id }],
        next: null
      })

      const kept =
        yield* sql`SELECT t::text FROM pinwork.tokens t UNION ALL SELECT b::text FROM pinwork.event_batches b`
      expect(JSON.stringify(kept)).not.toContain(token.slice(-20))
    })
  )

  it.effect("a request for a token that could never work is refused", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const create = (request) => admin.post("/v1/tokens", request)
      expectProblem(yield* create({ role: "root", colour: 1 }), 400, "invalid-request", ["/role", "/colour"])
      expectProblem(yield* create({ role: "admin", app: "default" }), 400, "invalid-request", ["/app"])
      expectProblem(yield* create({ role: "write", queues: ["a"] }), 400, "invalid-request", ["/queues"])
      expectProblem(yield* create({ role: "worker", queues: [] }), 400, "invalid-request", ["/queues"])
      expectProblem(yield* create({ role: "worker", app: "nobody" }), 404, "not-found")
      expectProblem(yield* create({ role: "read", expiresAt: "2001-01-01T00:00:00Z" }), 400, "invalid-request", [
        "/expiresAt"
      ])
      expectProblem(yield* create({ role: "read", app: "nobody" }), 404, "not-found")
    })
  )

  it.effect("events record which token acted", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const after = (yield* admin.get("/v1/events?partition=0&after=now")).body.next
      const writer = yield* admin.issue({ role: "write" })
      const worker = yield* admin.issue({ role: "worker" })
      yield* writer.post("/v1/apps/default/jobs", ping)
      const [{ lease }] = (yield* worker.post("/v1/leases")).body.items
      yield* worker.post(`/v1/leases/${lease}/complete`)
      yield* admin.delete(`/v1/tokens/${writer.id}`)
      expect((yield* admin.get(`/v1/events?partition=0&after=${after}`)).body.items).toMatchObject([
        { type: "token.created", subject: writer.id, actor: "admin", source: "/", data: { role: "write" } },
        { type: "token.created", subject: worker.id },
        { type: "job.enqueued", actor: writer.id },
        { type: "job.completed", actor: worker.id },
        { type: "token.revoked", subject: writer.id, actor: "admin" }
      ])
    })
  )

  it.effect("a revoked token stops at once where it was revoked, and soon everywhere, streams and polls included", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const far = yield* serve({ adminToken })
      const { id, token } = (yield* admin.post("/v1/tokens", { role: "admin" })).body
      expect((yield* admin.as(token).get("/v1/apps")).status).toBe(200)
      const stream = yield* open(far.as(token), "partition=0&after=now")
      const poll = yield* Effect.forkChild(far.as(token).post("/v1/leases", { queue: "idle", waitMs: 60_000 }))
      yield* far.waitingFor(2)

      expect((yield* admin.delete(`/v1/tokens/${id}`)).status).toBe(204)
      expectProblem(yield* admin.as(token).get("/v1/apps"), 401, "unauthenticated")
      expectProblem(yield* admin.delete(`/v1/tokens/${id}`), 404, "not-found")
      expectProblem(yield* Fiber.join(poll), 401, "unauthenticated")
      yield* stream.readUntil()
      expectProblem(yield* far.as(token).get("/v1/apps"), 401, "unauthenticated")
    })
  )

  it.effect("a token stops when it expires", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      const sql = yield* SqlClient.SqlClient
      const api = yield* admin.issue({ role: "read", expiresAt: "2999-01-01T00:00:00Z" })
      expect((yield* api.get("/v1/apps")).status).toBe(200)
      const brief = yield* admin.issue({ role: "read" })
      yield* sql`UPDATE pinwork.tokens SET expires_at = now() + interval '200 ms' WHERE id = ${brief.id}`
      expectProblem(yield* until(brief.get("/v1/apps"), ({ status }) => status !== 200), 401, "unauthenticated")
    })
  )

  it.effect("an application made again under an old name inherits no tokens and no events", () =>
    Effect.gen(function* () {
      const admin = yield* Api
      yield* admin.put("/v1/apps/phoenix")
      const old = yield* admin.issue({ role: "write", app: "phoenix" })
      expect((yield* old.post("/v1/apps/phoenix/jobs", ping)).status).toBe(201)
      expect((yield* admin.delete("/v1/apps/phoenix")).status).toBe(204)
      yield* admin.put("/v1/apps/phoenix")
      expectProblem(yield* old.get("/v1/apps/phoenix"), 401, "unauthenticated")
      const heir = yield* admin.issue({ role: "read", app: "phoenix" })
      expect((yield* heir.get("/v1/events")).body.items.map(({ type }) => type)).toEqual([
        "app.created",
        "token.created"
      ])
    })
  )
})
