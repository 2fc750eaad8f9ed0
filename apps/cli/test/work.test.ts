import { expect, layer } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect } from "effect"
import { SqlClient } from "effect/sql"
import { join } from "node:path"
import { call, folderWith, pinwork, serving, spawnPinwork } from "./Harness.ts"

const catalog = { jobs: { Do: [{ schema: { type: "object" } }] } }

// A neighbour goes on only once the process has met its error, or has been told to stop.
const handlers = `
import { Effect, Schema } from "effect"
import { Variant } from "pinwork/domain"
import { Worker } from "pinwork/queue"
const after = (...events) => Effect.promise(() => new Promise((resolve) => events.forEach((e) => process.once(e, resolve))))
const late = (fail) => Effect.sync(() => void setTimeout(fail))
const acts = {
  nothing: Effect.void,
  neighbour: Effect.andThen(after("SIGUSR2", "uncaughtException", "unhandledRejection"), Effect.sleep(200)),
  reject: late(() => Promise.reject(new Error("Too late", { cause: Object.assign(new Error("gone"), { code: "EPIPE" }) }))),
  throw: Effect.andThen(late(() => { throw new Error("In a callback") }), Effect.never),
  fetch: Effect.promise(() => Promise.reject(new TypeError("fetch failed", { cause: new AggregateError(["one", "two"]) })))
}
export default Worker.layer(Variant.make("Do", { act: Schema.String }), {
  Do: ({ act }) => Effect.andThen(Effect.log("Doing " + act), acts[act])
})`

const scene = Effect.fnUntraced(function* (queue) {
  const cwd = yield* folderWith({ "catalog.json": catalog, "handlers.ts": handlers })
  const env = { DATABASE_URL: (yield* TestDatabase).url }
  const url = yield* serving(["--no-worker", "--catalog", join(cwd, "catalog.json")], env)
  return {
    url,
    start: (args, more) =>
      spawnPinwork([...args, "--handlers", "handlers.ts", "--queue", queue], { cwd, env: { ...env, ...more } }),
    add: (...acts) =>
      call(url, "/v1/apps/default/jobs/batch", {
        items: acts.map((act) => ({ queue, maxAttempts: 1, payload: { kind: "Do", data: { act } } }))
      }).pipe(Effect.map(({ items }) => items.map(({ id }) => call(url, `/v1/apps/default/jobs/${id}`))))
  }
})

const get = (url, token?) =>
  Effect.promise(async () => {
    const response = await fetch(url, { headers: token ? { authorization: `Bearer ${token}` } : {} })
    return { status: response.status, text: await response.text() }
  })

layer(TestDatabase.layer, { excludeTestServices: true })("a worker's process", (it) => {
  it.effect("logs a late rejection, lets its jobs finish, and exits with 1", () =>
    Effect.gen(function* () {
      const { start, add } = yield* scene("rejects")
      const [neighbour, fetching] = yield* add("neighbour", "fetch", "reject")
      const worker = yield* start(["work"])
      expect(yield* worker.exit).toBe(1)
      expect(worker.output()).toMatch(
        /"error".*nothing handled it: Error: Too late; caused by Error: gone \(EPIPE\).*handlers.ts/
      )
      expect(yield* neighbour).toMatchObject({ state: "completed", attempt: 1 })
      expect((yield* fetching).errors[0].message).toMatch(
        /^TypeError: fetch failed; caused by AggregateError \[one \| two]\n +at .*handlers.ts/
      )
    })
  )

  it.effect("does so for an uncaught exception under serve, and a job that then never ends has used its attempt", () =>
    Effect.gen(function* () {
      const { start, add } = yield* scene("throws")
      const [neighbour, culprit] = yield* add("neighbour", "throw")
      const worker = yield* start(["serve", "--port", "0", "--shutdown-timeout", "2s"])
      expect(yield* worker.exit).toBe(1)
      expect(worker.output()).toContain("nothing caught it: Error: In a callback")
      expect(yield* neighbour).toMatchObject({ state: "completed", attempt: 1 })
      expect(yield* culprit).toMatchObject({
        state: "failed",
        errors: [{ message: expect.stringContaining("its worker died") }]
      })
    })
  )

  it.effect("serves probes and metrics on --health-port, until its last job has ended", () =>
    Effect.gen(function* () {
      const { start, add, url: api } = yield* scene("probed")
      yield* add("nothing", "neighbour")
      const worker = yield* start(["work", "--health-port", "0"], { PINWORK_ADMIN_TOKEN: "secret" })
      const [, url] = yield* worker.printed(/^Serving probes and metrics on (\S+)$/m)
      yield* Effect.forEach([/Doing neighbour/, /Waiting for jobs/], worker.printed)
      const statuses = Effect.forEach(["/healthz", "/readyz", "/metrics", "/v1/jobs"], (path) =>
        Effect.map(get(url + path), ({ status }) => status)
      )
      expect(yield* statuses).toEqual([200, 200, 401, 404])
      const { text } = yield* get(`${url}/metrics`, "secret")
      expect(text).toContain('pinwork_jobs_settled_total{kind="Do",outcome="completed"} 1')
      expect(text).toContain('pinwork_jobs{queue="probed",state="running"}')

      const listed = (...args) => Effect.map(pinwork(["workers", ...args, "--url", api]), ({ stdout }) => stdout)
      const [, id] = /^(\S+) +- +\S+ +\d+ +probed +\d /m.exec(yield* listed("--queue", "probed"))

      yield* worker.signal("SIGTERM")
      yield* worker.printed(/Stopping/)
      expect(yield* statuses).toEqual([200, 503, 401, 404])
      yield* worker.signal("SIGUSR2")
      expect(yield* worker.exit).toBe(0)
      expect(yield* listed("--queue", "probed")).toBe("No live workers")
      expect(JSON.parse(yield* listed("show", id))).toMatchObject({ state: "stopped", kinds: ["Do"] })
    })
  )

  it.effect("runs async handlers for the catalog's jobs, and names what is wrong with them", () =>
    Effect.gen(function* () {
      const cwd = yield* folderWith({
        "catalog.json": { jobs: { ...catalog.jobs, Other: catalog.jobs.Do } },
        "plain.mjs": "export default { Do: async ({ data }, job) => console.log(data.act, 'on attempt', job.attempt) }",
        "served.mjs": `export default (pinwork) => ({ Do: async (_, { id }) => console.log((await pinwork.jobs.getDocument(id)).state) })`,
        "stray.mjs": "export default { Did() {} }"
      })
      const env = { DATABASE_URL: (yield* TestDatabase).url }
      const { add } = yield* scene("async")
      const work = (file) =>
        spawnPinwork(["work", "--catalog", "catalog.json", "--handlers", file, "--queue", "async"], { cwd, env })
      for (const [file, output] of [
        ["plain.mjs", /^dance on attempt 1$/m],
        ["served.mjs", /^running$/m]
      ]) {
        const [job] = yield* add("dance")
        const worker = yield* work(file)
        yield* Effect.forEach([output, /no handler here: Other/, /Waiting for jobs/], worker.printed)
        yield* worker.signal("SIGTERM")
        expect([yield* worker.exit, (yield* job).state]).toEqual([0, "completed"])
      }
      const stray = yield* work("stray.mjs")
      expect([yield* stray.exit, stray.output()]).toEqual([1, expect.stringContaining("no job of the kind Did")])
    })
  )

  it.effect("claims nothing if its health port is taken", () =>
    Effect.gen(function* () {
      const { port } = new URL((yield* scene("taken")).url)
      const sql = yield* SqlClient.SqlClient
      const workers = sql`SELECT count(*) FROM pinwork.seen_workers`
      const before = yield* workers
      const { code, stderr } = yield* pinwork(["work", "--health-port", port], {
        DATABASE_URL: (yield* TestDatabase).url
      })
      expect([code, stderr]).toEqual([1, expect.stringContaining("the port is taken")])
      expect(yield* workers).toEqual(before)
    })
  )
})
