import { expect, layer } from "@effect/vitest"
import { Effect, Random } from "effect"
import { Api, checkout, exchange, ping, webhook } from "./Harness.ts"

const pick = (items) => Effect.map(Random.nextIntBetween(0, items.length - 1), (index) => items[index])

const texts = [
  ["", " ", "\0", "\ud800", "é".repeat(200), "a".repeat(600), "😀", "\r\n"],
  ["__proto__", "constructor", "'", "\\", "%", "_"],
  ["0", "-1", "01", "1.5", "1e3", "2147483648", "9223372036854775807", "9223372036854775808", "NaN", "now", "null"],
  ["*", ".*", "{a,b}", ":", "a:b", "xxh3::", "xxh3:0000000000000000:999999999", "Ping@0", "Ping@99999999999", "@1"],
  ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59Z", "9999-12-31T23:59:59-23:59", "0 0 30 2 *", "* * * * * *", "+25:00"]
].flat()
const numbers = [0, 1, -1, 0.5, 1000, 2 ** 31 - 1, 2 ** 31, 3_153_600_000_000, 2 ** 53 - 1, 1e308]
const values = [...texts, ...numbers, null, true, [], {}, [null], [[]], { kind: "Ping" }, JSON.parse('{"__proto__":1}')]

/** The text with a piece replaced, or another text altogether. */
const mutateText = Effect.fnUntraced(function* (text) {
  const at = yield* Random.nextIntBetween(0, text.length)
  const [piece, cut] = [yield* pick(texts), yield* pick([0, 1, Infinity])]
  return yield* pick([
    piece,
    text.slice(0, at) + piece + text.slice(at + cut),
    Buffer.from(piece).toString("base64url")
  ])
})

/** The value with one part of it changed, added or removed. */
const mutate = Effect.fnUntraced(function* (value) {
  if (typeof value === "number") return yield* pick([...numbers, ...numbers, ...values])
  if (typeof value === "string" && (yield* Random.nextBoolean)) return yield* mutateText(value)
  if (typeof value !== "object" || value === null || (yield* Random.next) < 0.1) return yield* pick(values)
  const key = (yield* Random.next) < 0.9 ? yield* pick(Object.keys(value)) : yield* pick(texts)
  const child = (yield* Random.next) < 0.1 ? undefined : yield* mutate(Object.hasOwn(value, key) ? value[key] : null)
  return Array.isArray(value) ? [...value.slice(1), child] : { ...value, [key]: child }
})

const escape = (text) => encodeURIComponent(text.toWellFormed())

/** One good call for each route that takes input. A `$` in a path is filled from `parts`. */
const goodCalls = Effect.gen(function* () {
  const api = yield* Api
  const app = yield* api.app
  const job = {
    ...ping,
    queue: "q",
    priority: 1,
    delayMs: 0,
    maxAttempts: 2,
    timeoutMs: 9000,
    config: "prod",
    orderKey: "o"
  }
  const { address, jobs } = (yield* api.post(`${app}/refs/prod/rollouts`, { document: checkout, jobs: [ping, ping] }))
    .body
  for (const name of ["a", "b"]) {
    yield* api.post(`${app}/refs/prod/rollouts`, { document: webhook(name) })
    yield* api.post(`${app}/refs/${name}/rollouts`, { address })
    yield* api.put(`${app}/schedules/${name}`, { cron: "0 0 1 1 *", job: ping })
    yield* api.put(`/v1/consumers/${name}`, { position: "0" })
    yield* api.put(`/v1/queues/${name}`, {})
    yield* api.post("/v1/tokens", { role: "read" })
  }
  const leases = (yield* api.post("/v1/leases", { max: 2 })).body.items.map(({ lease }) => lease)
  const owned = ["configs", "refs", "refs/prod/rollouts", "jobs", "schedules"].map((list) => `${app}/${list}`)
  const shared = ["apps", "jobs", "queues", "consumers", "tokens"].map((list) => `/v1/${list}`)
  const lists = yield* Effect.forEach([...owned, ...shared], (list) =>
    Effect.map(api.get(`${list}?limit=1`), ({ body }) => ["GET", `${list}?cursor=$&limit=$`, [body.next, "1"]])
  )
  return [
    ...lists,
    ["GET", `${app}/configs/$?upgrade=$`, [address, "true"]],
    ["GET", `${app}/configs?kind=$`, ["Webhook"]],
    ["GET", `${app}/diff?from=$&to=$`, [address, "prod"]],
    ["GET", "/v1/apps/$/refs/$", ["default", "prod"]],
    ["GET", `${app}/jobs?state=$&kind=$&queue=$`, ["pending", "Ping", "q"]],
    ["GET", `${app}/jobs/$`, [jobs[0]]],
    ["GET", "/v1/events?after=$&app=$&type=$", ["1", "default", "job.*"]],
    ["GET", "/v1/events/counts?app=$&type=$&spanMs=$&stepMs=$", ["default", "job.*", "3600000", "60000"]],
    ["POST", `${app}/jobs/$/retry`, [jobs[0]]],
    ["DELETE", "/v1/tokens/$", ["1"]],
    ["PUT", "/v1/apps/$", ["fuzzed"], { hash: "sha256" }],
    ["POST", `${app}/configs`, [], { kind: "Blob", version: 1, data: { value: ["a", 1] } }],
    ["POST", `${app}/configs/batch`, [], { items: [{ document: checkout, address }] }],
    ["POST", `${app}/refs/$/rollouts`, ["prod"], { rollout: 1, message: "back", jobs: [{ ...ping, key: "k" }] }],
    ["POST", `${app}/refs/fresh/rollouts`, [], { document: checkout, expect: 0 }],
    ["POST", `${app}/manifests/plan`, [], { refs: { a: address } }],
    ["POST", `${app}/manifests/commit`, [], { refs: { a: address }, expect: { a: 1 }, message: "push" }],
    ["POST", `${app}/jobs`, [], job],
    [
      "POST",
      `${app}/jobs/batch`,
      [],
      { items: [{ ...ping, runAt: "2040-01-01T00:00:00Z", key: "k", onDuplicate: "replace" }] }
    ],
    ["POST", `${app}/jobs/retry`, [], { state: "failed", kind: "Ping", queue: "q" }],
    ["PUT", `${app}/schedules/$`, ["a"], { cron: "0 0 1 1 *", timeZone: "Europe/Paris", job }],
    ["POST", "/v1/leases", [], { queue: "q", kinds: ["Ping@1"], configKinds: ["Webhook"], max: 1, leaseMs: 1000 }],
    ["POST", "/v1/leases/heartbeat", [], { items: [{ lease: leases[0] }] }],
    ["POST", "/v1/leases/settle", [], { items: [{ lease: leases[1], outcome: "fail", message: "boom", delayMs: 1 }] }],
    ["POST", "/v1/leases/$/heartbeat", [leases[0]]],
    ["POST", "/v1/leases/$/complete", [leases[0]], { result: { a: 1 } }],
    ["POST", "/v1/leases/$/fail", [leases[1]], { message: "boom", retry: true, delayMs: 1 }],
    ["POST", "/v1/leases/$/snooze", [leases[1]], { delayMs: 1 }],
    [
      "PUT",
      "/v1/queues/$",
      ["q"],
      { paused: false, concurrency: 9, concurrencyPerApp: 9, rate: { limit: 9, perMs: 9 } }
    ],
    ["PUT", "/v1/consumers/$", ["a"], { position: "0", expect: "0" }],
    ["POST", "/v1/tokens", [], { role: "read", app: "default", name: "a", expiresAt: "2999-01-01T00:00:00Z" }]
  ]
})

const { PINWORK_FUZZ_SEED: seed = "pinwork", PINWORK_FUZZ_ROUNDS: rounds = "30" } = process.env

layer(Api.layer(), { excludeTestServices: true })("fuzzing", (it) => {
  it.effect("no mangled path, query or body gives a server error, and every refusal is a problem", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const calls = yield* goodCalls
      const statuses = new Set()
      for (const [method, template, parts, json] of Array(Number(rounds)).fill(calls).flat()) {
        const inPath = json === undefined || (parts.length > 0 && (yield* Random.next) < 0.3)
        const target = inPath ? yield* pick([...parts.keys()]) : -1
        const filled = yield* Effect.forEach(parts, (part, index) =>
          index === target ? mutateText(part) : Effect.succeed(part)
        )
        const path = template.replace(/\$/g, () => escape(filled.shift()))
        const inText = !inPath && (yield* Random.next) < 0.15
        const body = inText
          ? yield* mutateText(JSON.stringify(json))
          : JSON.stringify(inPath ? json : yield* mutate(json))

        const { status, headers, text } = yield* api.call(method, path, body)
        const story = `${method} ${path} ${body} -> ${text}`
        expect(status, story).toBeLessThan(500)
        if (status >= 400) expect(headers["content-type"], story).toBe("application/problem+json")
        statuses.add(status)
      }
      expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 204, 400, 404, 409]))
    }).pipe(Random.withSeed(seed))
  )

  it.effect("a stream opens or is refused, whatever its cursor", () =>
    Effect.gen(function* () {
      const api = yield* Api
      yield* api.app
      const statuses = new Set()
      for (let round = 0; round < Number(rounds) * 2; round++) {
        const cursor = escape(round === 0 ? "1" : yield* mutateText("1"))
        const [query, headers] = yield* pick([
          [`?after=${cursor}`, {}],
          ["", { "last-event-id": cursor }]
        ])
        const { status, body } = yield* Effect.promise(() => fetch(`${api.url}/v1/events/stream${query}`, { headers }))
        yield* Effect.promise(() => body.cancel())
        expect(status, cursor).toBeLessThan(500)
        statuses.add(status)
      }
      expect(statuses).toEqual(new Set([200, 400]))
    }).pipe(Random.withSeed(seed))
  )

  it.effect("no mangled request line or header gives a server error", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const good = [
        "GET /v1/apps/default/refs/prod?upgrade=true&x=%41 HTTP/1.1",
        "Host: localhost",
        "Authorization: Bearer a",
        'If-None-Match: "a"',
        "Traceparent: 00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01"
      ]
      for (let round = 0; round < Number(rounds) * 3; round++) {
        const line = yield* pick([0, 0, 0, 1, 2, 3, 4])
        const head = good.with(line, yield* mutateText(good[line])).join("\r\n")
        const [first, ...rest] = head.split("\r\n")
        const answer = yield* exchange(api.url, `${[first, "Connection: close", ...rest].join("\r\n")}\r\n\r\n`)
        expect(answer, head).toMatch(/^HTTP\/1.1 [24]/)
      }
    }).pipe(Random.withSeed(seed))
  )
})
