import { expect, layer } from "@effect/vitest"
import { Effect, Scheduler } from "effect"
import { adminToken, Api, checkout, exchange, expectProblem, serve } from "./Harness.ts"

layer(Api.layer(), { excludeTestServices: true })("Server", (it) => {
  it.effect("an unknown route, a wrong method and broken HTTP are problems too", () =>
    Effect.gen(function* () {
      const api = yield* Api
      for (const path of ["/v2", "/v1/apps/default/nothing", "/V1/APPS", "/v1/apps/%E0%A4%A"]) {
        expectProblem(yield* api.get(path), 404, "not-found")
      }
      const wrong = yield* api.call("PATCH", "/v1/apps/default/configs")
      expectProblem(wrong, 405, "method-not-allowed")
      expect(wrong.headers.allow).toBe("GET, HEAD, POST")
      expect(yield* api.call("HEAD", "/v1/apps/default/jobs")).toMatchObject({ status: 200, text: "" })
      expect(yield* exchange(api.url, "nonsense\r\n\r\n")).toMatch(/^HTTP\/1.1 400 .*problem\+json.*"invalid-request"/s)
      expectProblem(yield* api.get(`/v1/apps?cursor=${"a".repeat(20_000)}`), 413, "too-large")
    })
  )

  it.effect("with no admin token, a foreign Host or Origin is refused", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const { port } = new URL(api.url)
      const own = [{ host: `localhost:${port}` }, { host: `[::1]:${port}` }, { origin: `http://localhost:${port}` }]
      for (const headers of own) expect((yield* api.get("/v1/apps", headers)).status).toBe(200)
      const foreign = [
        { host: `evil.example:${port}` },
        { host: "127.0.0.1.evil.example" },
        { origin: "https://evil.example" },
        { origin: "http://localhost:1" },
        { origin: "null" }
      ]
      for (const headers of foreign)
        expectProblem(yield* api.put("/v1/apps/intruder", undefined, headers), 403, "forbidden")
      expectProblem(yield* api.get("/v1/apps/intruder"), 404, "not-found")
    })
  )

  it.effect("with an admin token, a missing or bad one is 401 before anything else is checked", () =>
    Effect.gen(function* () {
      const admin = yield* serve({ adminToken })
      for (const stranger of [admin.as(undefined), admin.as("wrong")]) {
        const responses = yield* Effect.all([
          stranger.get("/v1/catalog"),
          stranger.get("/v1/nothing"),
          stranger.get("/%76%31/apps"),
          stranger.call("PATCH", "/v1/apps"),
          stranger.post("/v1/apps/-/configs", "{", { "content-type": "text/plain" })
        ])
        for (const response of responses) {
          expectProblem(response, 401, "unauthenticated")
          expect(response.headers["www-authenticate"]).toBe("Bearer")
        }
        for (const path of ["/healthz", "/readyz", "/openapi.json"])
          expect((yield* stranger.get(path)).status).toBe(200)
      }
      expect((yield* admin.post("/v1/apps/default/configs", checkout, { host: "pinwork.example" })).status).toBe(201)
    })
  )

  it.effect("it says in one line why it cannot listen", () =>
    Effect.gen(function* () {
      const port = Number(new URL((yield* Api).url).port)
      const reason = (options) => Effect.map(Effect.flip(serve(options)), (error) => error.message)
      expect(yield* reason({ port })).toMatch(new RegExp(`^Cannot listen on 127.0.0.1:${port}: the port is taken.*$`))
      expect(yield* reason({ host: "0.0.0.0" })).toMatch(/PINWORK_ADMIN_TOKEN/)
      expect(yield* reason({ adminToken: "" })).toMatch(/admin token must be/)
    })
  )

  it.effect("the first request that can connect to a starting server is answered", () =>
    Effect.gen(function* () {
      const { url } = yield* Effect.scoped(serve())
      const first = exchange(url, "GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").pipe(
        Effect.repeat({ until: (answer) => answer !== "" })
      )
      // A start that yields often lets the client in at each step.
      const start = Effect.provideService(serve({ port: Number(new URL(url).port) }), Scheduler.MaxOpsBeforeYield, 20)
      const [answer] = yield* Effect.all([first, start], { concurrency: 2 })
      expect(answer).toMatch(/^HTTP\/1.1 200/)
    })
  )

  it.effect("a client that is slow to send its request is timed out", () =>
    Effect.gen(function* () {
      const { url } = yield* serve({ requestTimeout: "50 millis" })
      const start = "PUT /v1/apps/slow HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
      for (const partial of [start, `${start}Content-Length: 2\r\n\r\n{`]) {
        expect(yield* exchange(url, partial)).toMatch(/^HTTP\/1.1 408 .*"request-timeout"/s)
      }
    })
  )

  it.effect("the catalog gives each kind's versions as JSON Schemas, and the limits", () =>
    Effect.gen(function* () {
      const { body } = yield* (yield* Api).get("/v1/catalog")
      expect(body.jobs.find(({ kind }) => kind === "Resize")).toMatchObject({
        latest: 2,
        versions: [{ schema: { required: ["size"] } }, { schema: { required: ["width"] } }]
      })
      expect(body.limits).toMatchObject({ documentBytes: 1024 * 1024, batchItems: 1000 })
    })
  )

  it.effect("the docs page carries its own script, and may fetch nothing from elsewhere", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const page = yield* api.get("/docs")
      expect(page).toMatchObject({
        status: 200,
        headers: { "content-security-policy": expect.stringMatching(/^default-src 'self'/) }
      })
      expect(page.text).toContain("/v1/apps/{app}/configs")
      expect(page.text).not.toMatch(/<script src=/)
      expect((yield* api.get("/docs")).text).toHaveLength(page.text.length)
    })
  )
})
