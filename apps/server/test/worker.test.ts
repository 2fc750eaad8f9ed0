import { expect, layer } from "@effect/vitest"
import { CatalogFile } from "@pinwork/catalog"
import { Effect } from "effect"
import { spawn, spawnSync } from "node:child_process"
import { join } from "node:path"
import { adminToken, Api, serve, until } from "./Harness.ts"

const example = (file) => join(import.meta.dirname, "../../../examples", file)
const hasPython = spawnSync("python3", ["--version"]).status === 0

layer(Api.layer(), { excludeTestServices: true })("the worker in Python", (it) => {
  it.effect.runIf(hasPython)("completes a job, fails one and runs a workflow, with a worker's token", () =>
    Effect.gen(function* () {
      const api = yield* serve({ adminToken, catalog: yield* CatalogFile.load(example("catalog.json")) })
      const { token } = (yield* api.post("/v1/tokens", { role: "worker" })).body
      const env = { ...process.env, PINWORK_URL: api.url, PINWORK_TOKEN: token, no_proxy: "127.0.0.1" }
      yield* Effect.acquireRelease(
        Effect.sync(() => spawn("python3", [example("worker.py")], { env, stdio: ["ignore", "ignore", "inherit"] })),
        (python) => Effect.sync(() => python.kill())
      )
      const run = Effect.fnUntraced(function* (text) {
        const request = { payload: { kind: "CountWords", data: { text } }, maxAttempts: 1 }
        const { id } = (yield* api.post("/v1/apps/default/jobs", request)).body
        return (yield* until(api.get(`/v1/apps/default/jobs/${id}`), ({ body }) => body.finishedAt !== null)).body
      })
      expect(yield* run("één twee drie")).toMatchObject({ state: "completed", result: { words: 3 } })
      expect(yield* run(" ")).toMatchObject({
        state: "failed",
        errors: [{ message: expect.stringContaining("no words") }]
      })

      const count = (text) => ({ payload: { kind: "CountWords", data: { text } } })
      const publish = { payload: { kind: "Publish", data: { embargoMs: 10 } }, after: [{ item: 0 }, { item: 1 }] }
      const batch = yield* api.post("/v1/apps/default/jobs/batch", { items: [count("a b"), count("c"), publish] })
      const path = `/v1/apps/default/jobs/${batch.body.items[2].id}`
      yield* until(api.get(path), ({ body }) => body.waitingForSignal === "approval")
      yield* api.post(`${path}/signals/approval`, { data: "ada" })
      expect((yield* until(api.get(path), ({ body }) => body.finishedAt !== null)).body).toMatchObject({
        attempt: 1,
        result: { published: true, approval: "ada", words: 3 }
      })
      const { items } = (yield* api.get(`${path}/steps`)).body
      expect(items.map(({ name }) => name)).toEqual(["draft", "approval", "embargo", "publish"])
    })
  )
})
