import { expect, layer } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect, Layer } from "effect"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { join } from "node:path"
import { Api, caller, expectProblem } from "./Harness.ts"

const capped = Effect.gen(function* () {
  const args = ["--conditions=pinwork-source", "--max-old-space-size=512", join(import.meta.dirname, "cappedServer.ts")]
  const child = spawn(process.execPath, [...args, (yield* TestDatabase).url], { stdio: ["ignore", "pipe", "inherit"] })
  yield* Effect.addFinalizer(() => Effect.sync(() => child.kill("SIGKILL")))
  const [url] = yield* Effect.promise(() => once(child.stdout, "data"))
  return caller(String(url).trim(), {})
})

const array = (item, length) => `[${`${item},`.repeat(length - 1)}${item}]`
const document = (kind, value) => `{"kind":"${kind}","data":{"value":${value}}}`
const batch = (field, documents) => `{"items":[${documents.map((text) => `{"${field}":${text}}`)}]}`
const tiny = document("Blob", "1")
const atOnce = (count, call) => Effect.all(Array(count).fill(call), { concurrency: "unbounded" })

layer(Layer.provide(Layer.effect(Api, capped), TestDatabase.layer), { excludeTestServices: true })(
  "with a heap of 512 MB",
  (it) => {
    it.effect("a config of three million objects is too large, and in a batch it fails alone", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const [app, vast] = [yield* api.app, document("Blob", array("{}", 3_000_000))]
        expectProblem(yield* api.post(`${app}/configs`, vast), 413, "too-large")
        expectProblem(yield* api.post(`${app}/jobs/batch`, batch("payload", [tiny, vast])), 413, "too-large", [
          "/items/1"
        ])
        const { body } = yield* api.post(`${app}/configs/batch`, batch("document", [vast, tiny]))
        expect(body.items).toMatchObject([{ error: { code: "too-large" } }, { created: true }])
      })
    )

    it.effect("a batch that would not fit in the heap is told to be split", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const dense = batch("payload", Array(16).fill(document("Blob", array("{}", 340_000))))
        const refused = yield* api.post(`${yield* api.app}/jobs/batch`, dense)
        expectProblem(refused, 413, "too-large")
        expect(refused.body.detail).toMatch(/MiB of memory.*Split it/)
      })
    )

    it.effect("each of a thousand bad configs gets its first fault, and more such batches at once are shed", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const bad = Buffer.from(batch("document", Array(1000).fill(document("Counts", array('"a"', 3000)))))
        const answers = yield* atOnce(5, api.post(`${yield* api.app}/configs/batch`, bad))
        expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 429]))
        const { body, text } = answers.find(({ status }) => status === 200)
        expect(body.items.map(({ error }) => `${error.code} ${error.issues[0].path}`)).toEqual(
          Array.from({ length: 1000 }, (_, index) => `invalid-document /items/${index}/document/data/value/0`)
        )
        expect(text.length).toBeLessThan(4_000_000)
      })
    )

    it.effect("the faults of a batch of jobs share one budget", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const bad = batch("payload", Array(1000).fill(document("Rows", array("{}", 300))))
        const refused = yield* api.post(`${yield* api.app}/jobs/batch`, bad)
        expectProblem(refused, 400, "invalid-document")
        expect(refused.body.issues.at(-1).path).toBe("/items/999/payload/data/value/0/field0")
        expect(refused.text.length).toBeLessThan(4_000_000)
      })
    )

    it.effect("a document that lacks millions of fields gets its first fault", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const refused = yield* api.post(`${yield* api.app}/configs`, document("Rows", array("{}", 340_000)))
        expectProblem(refused, 400, "invalid-document", ["/data/value/0/field0"])
      })
    )

    it.effect("a config of very many strings that cannot be stored does not spoil its batch", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const nuls = document("Blob", array('"\\u0000"', 20_000))
        const { body } = yield* api.post(`${yield* api.app}/configs/batch`, batch("document", [tiny, nuls, nuls]))
        expect(body.items).toMatchObject([{ created: true }, ...Array(2).fill({ error: { code: "invalid-document" } })])
        expect(body.items[2].error.issues[0].path).toBe("/items/2/document/data/value/0")
      })
    )

    it.effect("a diff of many changes under a long key replaces their parent", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const [app, key] = [yield* api.app, "k".repeat(30_000)]
        const configs = [0, 1].map((n) => document("Blob", `{"${key}":${array(n, 30_000)}}`))
        const [from, to] = (yield* api.post(`${app}/configs/batch`, batch("document", configs))).body.items
        expect((yield* api.get(`${app}/diff?from=${from.address}&to=${to.address}`)).body.patch).toEqual([
          { op: "replace", path: `/data/value/${key}`, value: Array(30_000).fill(1) }
        ])
      })
    )

    it.effect("numbers that Postgres writes out long are read back whole", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const app = yield* api.app
        const { address } = (yield* api.post(`${app}/configs`, document("Blob", array("1e308", 60_000)))).body
        const { body } = yield* api.get(`${app}/configs/${address}`)
        expect(body.document.data.value).toEqual(Array(60_000).fill(1e308))
      })
    )

    it.effect("a manifest's long message is in each rollout, also of a repeat, and ends their pages early", () =>
      Effect.gen(function* () {
        const api = yield* Api
        const [app, message] = [yield* api.app, "\u0001".repeat(8192)]
        const { address } = (yield* api.post(`${app}/configs`, tiny)).body
        const refs = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`ref-${index}`, address]))
        const commit = api.post(`${app}/manifests/commit`, { refs, message }, { "idempotency-key": "k" })
        const [first, repeat] = [yield* commit, yield* commit]
        expect(first.body.rollouts.map((rollout) => rollout.message)).toEqual(Array(250).fill(message))
        expect(repeat.text === first.text).toBe(true)
        const { body } = yield* api.get(`${app}/refs?limit=1000`)
        expect([body.items.length, typeof body.next]).toEqual([86, "string"])
      })
    )
  }
)
