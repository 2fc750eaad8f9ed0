import { expect, layer } from "@effect/vitest"
import { Database } from "@pinwork/postgres"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect, Exit, Fiber, Layer, Logger, Scope } from "effect"
import { SqlClient } from "effect/sql"
import * as Net from "node:net"
import { proxyTo } from "../../../packages/postgres/test/proxy.ts"
import { adminToken, Api, checkout, expectProblem, ping, serve, until } from "./Harness.ts"
import { open } from "./Streams.ts"

const reconnecting = { accept: "text/event-stream", "last-event-id": "0" }

/** A request that has been admitted, and whose body does not come until the scope closes. */
const stalled = Effect.fnUntraced(function* ({ url }) {
  const socket = Net.connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {})
  yield* Effect.addFinalizer(() => Effect.sync(() => socket.destroy()))
  socket.write("PUT /v1/apps/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\nExpect: 100-continue\r\n\r\n")
  yield* Effect.callback((resume) => void socket.once("data", () => resume(Effect.void)))
})

const recordingLogs = (lines) =>
  Effect.provide(Logger.layer([Logger.map(Logger.formatJson, (line) => lines.push(line))]))

layer(Api.layer(), { excludeTestServices: true })("under strain", (it) => {
  it.effect("past its requests in flight the server sheds load, answers its probes, and recovers", () =>
    Effect.gen(function* () {
      const api = yield* serve({ maxInFlight: 2 })
      yield* Effect.scoped(
        Effect.gen(function* () {
          yield* Effect.replicateEffect(stalled(api), 2)
          const shed = yield* api.post("/v1/apps/default/configs", checkout)
          expectProblem(shed, 429, "overloaded")
          expect(shed.headers["retry-after"]).toBe("1")
          expect((yield* api.get("/readyz")).status).toBe(200)
        })
      )
      const retried = yield* until(api.post("/v1/apps/default/configs", checkout), ({ status }) => status !== 429)
      expect(retried.status).toBe(201)
    })
  )

  it.effect("polls and streams have a limit of their own, and a browser that reconnects is told to try again", () =>
    Effect.gen(function* () {
      const api = yield* serve({ maxInFlight: 2, maxWaiting: 3 })
      yield* open(api, "")
      for (const waiting of [2, 3]) {
        yield* Effect.forkChild(api.post("/v1/leases", { queue: "idle", waitMs: 60_000 }))
        yield* api.waitingFor(waiting)
      }
      expect((yield* api.get("/v1/events")).status).toBe(200)
      expectProblem(yield* api.get("/v1/events?waitMs=1"), 429, "overloaded")
      expectProblem(yield* api.get("/v1/events/stream"), 429, "overloaded")
      expect(yield* api.get("/v1/events/stream", reconnecting)).toMatchObject({ status: 200, text: ": try again\n\n" })
    })
  )

  it.effect("a shutdown answers long polls and ends streams", () =>
    Effect.gen(function* () {
      const life = yield* Scope.make()
      const api = yield* Scope.provide(serve(), life)
      const stream = yield* open(api, "after=now")
      const polls = [
        api.post("/v1/leases", { queue: "idle", waitMs: 60_000 }),
        api.get("/v1/events?after=now&waitMs=60000")
      ]
      const answers = yield* Effect.forkChild(Effect.all(polls, { concurrency: 2 }))
      yield* api.waitingFor(3)
      yield* Scope.close(life, Exit.void)
      expect(yield* Fiber.join(answers)).toMatchObject(Array(2).fill({ status: 200, body: { items: [] } }))
      expect(yield* stream.readUntil()).toMatch(/^: keep-alive/)
    })
  )

  it.effect("while the database is away calls are unavailable, and afterwards all works with no restart", () =>
    Effect.gen(function* () {
      const proxy = yield* proxyTo((yield* TestDatabase).url)
      const url = new URL(proxy.url)
      url.password ||= "a-password"
      const lines = []
      const database = yield* Layer.build(Database.layer({ url: url.href, timeout: "400 millis" }))
      const admin = yield* serve({ adminToken }).pipe(Effect.provide(database), recordingLogs(lines))
      const writer = yield* admin.issue({ role: "write" })
      const calls = [
        admin.get("/readyz"),
        admin.get("/v1/apps/default/refs"),
        admin.get("/v1/events"),
        admin.post("/v1/leases"),
        admin.post("/v1/apps/default/jobs", ping),
        writer.get("/v1/apps")
      ]

      proxy.swallowAll()
      const refusals = yield* Effect.all(calls, { concurrency: "unbounded" })
      for (const refusal of refusals) {
        expectProblem(refusal, 503, "unavailable")
        expect(refusal.headers["retry-after"]).toBe("1")
      }
      expect((yield* admin.get("/healthz")).status).toBe(200)
      expect((yield* admin.get("/metrics")).text).toContain("pinwork_database_up 0")

      proxy.mend()
      for (const call of calls) expect((yield* until(call, ({ status }) => status !== 503)).status).toBeLessThan(300)
      const said = [...lines, ...refusals.map(({ text }) => text)].join()
      expect(said).toContain("The database is unavailable")
      expect(said).not.toMatch(new RegExp(`SELECT|${url.password}|${adminToken}|pinwork_[\\w-]{43}`))
    })
  )

  it.effect("a statement that fails is an internal error, and neither the answer nor the log holds its SQL", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const lines = []
      const api = yield* recordingLogs(lines)(serve())
      yield* sql`ALTER TABLE pinwork.all_tokens RENAME TO mislaid`
      const failed = yield* api.get("/v1/tokens")
      yield* sql`ALTER TABLE pinwork.mislaid RENAME TO all_tokens`
      expectProblem(failed, 500, "internal")
      expect(failed.text).not.toContain("tokens")
      expect(lines.join()).toMatch(/does not exist.*GET \/v1\/tokens/)
      expect(lines.join()).not.toContain("SELECT")
    })
  )
})
