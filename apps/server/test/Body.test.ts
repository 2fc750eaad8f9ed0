import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import * as Net from "node:net"
import { Api, checkout, exchange, expectProblem } from "./Harness.ts"

const configs = "/v1/apps/default/configs"
const blob = (value) => `{"kind":"Blob","data":{"value":${value}}}`
const nested = (levels) => "[".repeat(levels) + "]".repeat(levels)
const head = (framing) =>
  `POST ${configs} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nConnection: close\r\n${framing}\r\n\r\n`
const chunk = (text) => `${text.length.toString(16)}\r\n${text}\r\n`

layer(Api.layer(), { excludeTestServices: true })("reading a body", (it) => {
  it.effect("what JSON.parse would hide or Postgres reject is refused with its path", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const body = blob('{"a":"\\u0000","b":"\\ud800","c":1,"c":2,"d":1e999,"e":[9007199254740993]}')
      const paths = ["a", "b", "c", "d", "e/0"].map((key) => `/data/value/${key}`)
      expectProblem(yield* api.post(configs, body), 400, "invalid-document", paths)
      expect((yield* api.post(configs, blob("123456789012345670000"))).status).toBe(201)
      const twice = '{"payload":{"kind":"Ping"},"priority":1,"priority":2}'
      expectProblem(yield* api.post("/v1/apps/default/jobs", twice), 400, "invalid-request", ["/priority"])
    })
  )

  it.effect("__proto__ is an ordinary key", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const { address } = (yield* api.post(configs, blob('{"__proto__":{"a":1}}'))).body
      expect((yield* api.get(`${configs}/${address}`)).text).toContain('{"__proto__":{"a":1}}')
      expectProblem(yield* api.put("/v1/apps/a", '{"__proto__":{}}'), 400, "invalid-request", ["/__proto__"])
    })
  )

  it.effect("what is not JSON in UTF-8 is a malformed request", () =>
    Effect.gen(function* () {
      const api = yield* Api
      for (const body of ["{", "{} {}", " ", Buffer.from(blob('"é"'), "latin1")]) {
        expectProblem(yield* api.post(configs, body), 400, "invalid-request", [""])
      }
    })
  )

  it.effect("a body must be declared as JSON, and no body needs no declaring", () =>
    Effect.gen(function* () {
      const api = yield* Api
      for (const type of [
        undefined,
        "text/plain",
        "application/x-www-form-urlencoded",
        "application/json; charset=utf-16"
      ]) {
        expectProblem(yield* api.post(configs, checkout, { "content-type": type }), 415, "unsupported-media-type")
      }
      expectProblem(yield* api.post(configs, checkout, { "content-encoding": "gzip" }), 415, "unsupported-media-type")
      expect((yield* api.post(configs, checkout, { "content-type": "Application/JSON; charset=UTF-8" })).status).toBe(
        201
      )
      expect((yield* api.put("/v1/apps/a", "", { "content-type": "application/x-www-form-urlencoded" })).status).toBe(
        201
      )
    })
  )

  it.effect("a document may be 64 levels deep wherever it sits in a request", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const batch = (levels) => api.post(`${configs}/batch`, `{"items":[{"document":${blob(nested(levels - 2))}}]}`)
      expect((yield* api.post(configs, blob(nested(62)))).status).toBe(201)
      expectProblem(yield* api.post(configs, blob(nested(63))), 400, "invalid-document", [
        `/data/value${"/0".repeat(62)}`
      ])
      expect((yield* batch(64)).body.items).toMatchObject([{ created: false }])
      expect((yield* batch(65)).body.items).toMatchObject([
        { error: { code: "invalid-document", issues: [{ message: "Nested more than 64 levels deep" }] } }
      ])
      expect((yield* api.post(configs, blob(JSON.stringify(`\\"${nested(500)}`)))).status).toBe(201)
    })
  )

  it.effect("an oversized or too-deep body is refused before it ends", () =>
    Effect.gen(function* () {
      const { url } = yield* Api
      expect(yield* exchange(url, head("Content-Length: 16777217"))).toMatch(/^HTTP\/1.1 413 .*"too-large"/s)
      const chunked = head("Transfer-Encoding: chunked")
      expect(yield* exchange(url, chunked, chunk(" ".repeat(16777217)))).toMatch(/^HTTP\/1.1 413 .*"too-large"/s)
      expect(yield* exchange(url, chunked, chunk("[".repeat(1000)))).toMatch(/^HTTP\/1.1 400 .*64 levels/s)
    })
  )

  it.effect("a client that reads nothing until it has written everything still gets its refusal", () =>
    Effect.gen(function* () {
      const { port } = new URL((yield* Api).url)
      const size = 20 * 1024 * 1024
      const answer = yield* Effect.promise(async () => {
        const socket = Net.connect(Number(port), "127.0.0.1")
          .pause()
          .on("error", () => {})
        const failure = await new Promise((done) =>
          socket.write(head(`Content-Length: ${size}`) + " ".repeat(size), done)
        )
        return String(failure ?? (await socket.toArray()))
      })
      expect(answer).toMatch(/^HTTP\/1.1 413 .*"too-large"/s)
    })
  )

  it.effect("a batch means the same however it is spelt", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const post = (text) => api.post(`${configs}/batch?dryRun=true`, text)
      const item = (value) => `{"document":${blob(value)}}`
      const items = [item('"]}\\"[{é"'), "7", "[0]", item('{"items":[[1]]}'), item('{"a":1,"a":2}')]
      const plain = yield* post(`{"items":[${items}]}`)
      expect(plain.body.items.map(({ error }) => error?.issues[0].path)).toEqual([
        undefined,
        "/items/1",
        "/items/2",
        undefined,
        "/items/4/document/data/value/a"
      ])
      expect((yield* post(`\uFEFF { "items" : [ ${items.join(" ,\n")} ] } `)).text).toBe(plain.text)
      expect((yield* post(`{"it\\u0065ms":[${items}]}`)).text).toBe(plain.text)
      expectProblem(yield* post(`{"items":[${item(1)}],"items":[[0]]}`), 400, "invalid-request", ["/items"])
      expectProblem(yield* post(`{"items":[${item(1)},{"a":}]}`), 400, "invalid-request", ["/items/1"])
      expectProblem(yield* post(`{"items":[${item(1)}{}]}`), 400, "invalid-request", [""])
      expectProblem(yield* post(`{"items":[${item(1)}`), 400, "invalid-request", [""])
    })
  )

  it.effect("a body of very many faults gets a short answer", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const refused = yield* api.post("/v1/apps/default/jobs/batch", `{"items":[${"0,".repeat(300_000)}0]}`)
      expectProblem(refused, 400, "invalid-request", ["/items/0"])
    })
  )
})
