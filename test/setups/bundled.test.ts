import { expect, it } from "@effect/vitest"
import { Effect, Schedule } from "effect"
import { build } from "esbuild"
import { execFile, spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { promisify } from "node:util"
import { beforeAll, describe } from "vitest"
import { call, folderWith, serving } from "../../apps/cli/test/Harness.ts"
import manifest from "../../package.json" with { type: "json" }
import * as Certificates from "./Certificates.ts"
import * as Cluster from "./Cluster.ts"
import { readUntilCompleted, rollOut } from "./mainJob.ts"

const root = join(import.meta.dirname, "../..")
const formats = ["esm", "cjs"]

beforeAll(async () => {
  await promisify(execFile)(process.execPath, ["scripts/dashboard.js"], { cwd: root })
  await promisify(execFile)("node_modules/.bin/tsdown", ["--no-dts"], { cwd: root })
}, 180_000)

const program = (name) => readFileSync(join(import.meta.dirname, "programs", name), "utf8")

/** Bundles a program with the built package, and runs it in a folder that has no `node_modules` above it. */
const runBundled = Effect.fnUntraced(function* (contents, format, { env = {}, files = {} } = {}) {
  const cwd = yield* folderWith(files)
  const outfile = join(cwd, format === "esm" ? "main.mjs" : "main.cjs")
  const options = { bundle: true, platform: "node", minify: true, logLevel: "error" }
  yield* Effect.promise(() => build({ ...options, format, outfile, stdin: { contents, resolveDir: root } }))

  const child = spawn(process.execPath, [outfile], { cwd, env: { PATH: process.env.PATH, ...env } })
  let errors = ""
  child.stderr.on("data", (chunk) => (errors = (errors + chunk).slice(-2000)))
  const ended = once(child, "close")
  yield* Effect.addFinalizer(() => Effect.promise(() => (child.kill(), ended)))

  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  const nextLine = Effect.promise(async () => {
    const { value } = await lines.next()
    return value ?? ended.then(() => Promise.reject(new Error(`It ended with: ${errors}`)))
  })
  return {
    /** The next line that is not the log's. */
    printed: (pattern) => Effect.repeat(nextLine, { until: (line) => pattern.test(line) }),
    send: (line) => child.stdin.write(`${line}\n`),
    finish: Effect.promise(async () => (child.stdin.end(), (await ended)[0]))
  }
})

describe("bundled by esbuild and minified", () => {
  it.live.each(formats)("as %s, every part of the package loads", (format) =>
    Effect.gen(function* () {
      const parts = Object.entries(manifest.exports).filter(([, target]) => target.default)
      const imports = parts.map(([subpath], n) => `import * as part${n} from "pinwork${subpath.slice(1)}"`)
      const loaded = `console.log([${parts.map((_, n) => `part${n}`)}].filter((part) => Object.keys(part).length).length)`
      const { printed } = yield* runBundled([...imports, loaded].join("\n"), format)
      expect(yield* printed(/^\d+$/)).toBe(String(parts.length))
    })
  )

  it.live.each(formats)("as %s, a program with promises migrates, enqueues, works and ends by itself", (format) =>
    Effect.gen(function* () {
      const env = { DATABASE_URL: (yield* Cluster.postgres()).url }
      const { printed, finish } = yield* runBundled(program("promises.mjs"), format, { env })
      expect(yield* printed(/^Hello/)).toBe("Hello, world")
      expect(yield* finish).toBe(0)
    })
  )

  it.live.each(formats)("as %s, a server reads its catalog's files, and has its dashboard", (format) =>
    Effect.gen(function* () {
      const files = {
        "catalog.yaml": "configs:\n  Form:\n    - schema: { $ref: form.json }\n",
        "form.json": {
          type: "object",
          properties: { fields: { $ref: "https://json-schema.org/draft/2020-12/schema" } }
        }
      }
      const server = yield* runBundled(program("serve.mjs"), format, { files })
      yield* Effect.addFinalizer(() => server.finish)
      const url = yield* server.printed(/^http:/)
      const store = (fields) => call(url, "/v1/apps/default/configs", { kind: "Form", data: { fields } })
      expect(yield* store({ type: "string" })).toMatchObject({ created: true })
      expect(yield* Effect.catchDefect(store({ type: 1 }), ({ message }) => Effect.succeed(message))).toContain(
        "/fields/type"
      )

      const page = (path) => Effect.promise(async () => (await fetch(url + path)).text())
      const [, script] = (yield* page("/")).match(/<script[^>]* src="\.([^"]+)"/)
      expect(yield* page(script)).toBe(readFileSync(join(root, "apps/dashboard/dist", script), "utf8"))
      expect(yield* page("/docs")).toContain("<html")
      expect(yield* server.finish).toBe(0)
    })
  )

  it.live.each(formats)(
    "as %s, a handler that blocks keeps its lease through PgBouncer, and the program ends",
    (format) =>
      Effect.gen(function* () {
        const cluster = yield* Cluster.postgres()
        const env = { DATABASE_URL: yield* Cluster.pgbouncerFor(cluster) }
        const worker = yield* runBundled(program("blocking.mjs"), format, { env })
        yield* worker.printed(/^blocking/)
        const twoLeasesOn = `
        SELECT FROM other.advance_queue('default');
        SELECT stage <> 'running' OR now() > started_at + interval '4 seconds' FROM other.jobs`
        yield* Effect.repeat(Cluster.psql(cluster.url, twoLeasesOn), {
          until: (passed) => passed === "t",
          schedule: Schedule.spaced("200 millis")
        })
        worker.send("")
        expect(yield* worker.printed(/^completed/)).toBe("completed in attempt 1")
        expect(yield* worker.finish).toBe(0)
      })
  )

  it.live(
    "the main job runs from both bundles and through serve, over verified TLS and across a switch to a standby",
    () =>
      Effect.gen(function* () {
        const { file, settings } = yield* Certificates.make()
        const primary = yield* Cluster.postgres(settings)
        yield* Cluster.psql(primary.url, "CREATE ROLE app LOGIN PASSWORD 'first'; CREATE DATABASE shop OWNER app")
        const standby = yield* Cluster.synchronousStandbyOf(primary, settings)

        // The standby comes first, so it must be passed over for as long as it cannot write.
        const hosts = `localhost:${standby.port},localhost:${primary.port}`
        const DATABASE_URL = `postgres://app@${hosts}/shop?target_session_attrs=read-write&channel_binding=require`
        const env = { DATABASE_URL, PGSSLMODE: "verify-full", PGSSLROOTCERT: file("ca.pem") }
        const setPassword = (password) => {
          writeFileSync(file("password"), `${password}\n`)
          writeFileSync(file("pgpass"), `localhost:*:shop:app:${password}\n`, { mode: 0o600 })
        }
        setPassword("first")

        const url = yield* serving(["--database-password-file", file("password"), "--log-level", "none"], env)
        const programs = yield* Effect.forEach(formats, (format) =>
          runBundled(program("notify.mjs"), format, { env: { ...env, PGPASSFILE: file("pgpass") } })
        )
        const doTheJob = Effect.fnUntraced(function* (name) {
          for (const [index, { send, printed }] of programs.entries()) {
            send(`${name}-${index}`)
            expect(yield* printed(/goes to/)).toBe(`"${name}-${index}" goes to ops@example.com`)
          }
          const { jobs, address } = yield* rollOut(url, name)
          yield* readUntilCompleted(url, jobs)
          expect(yield* call(url, `/v1/apps/default/jobs/${jobs[0]}`)).toMatchObject({
            config: address,
            result: { name }
          })
          return jobs[0]
        })
        const readiness = (status) =>
          Effect.promise(() => fetch(`${url}/readyz`)).pipe(
            Effect.repeat({ until: (response) => response.status === status, schedule: Schedule.spaced("50 millis") })
          )

        const before = yield* doTheJob("before")
        yield* Cluster.psql(primary.url, "ALTER ROLE app PASSWORD 'second'")
        setPassword("second")
        // The old primary stays up and keeps its connections, which is harder to notice than a crash.
        yield* Cluster.psql(primary.url, "ALTER SYSTEM SET default_transaction_read_only = on; SELECT pg_reload_conf()")
        yield* readiness(503)
        expect(yield* Cluster.psql(standby.url, "SELECT pg_promote()")).toBe("t")
        yield* readiness(200)

        yield* doTheJob("switched")
        yield* primary.crash
        yield* doTheJob("alone")
        expect(yield* call(url, `/v1/apps/default/jobs/${before}`)).toMatchObject({ state: "completed" })
        expect(yield* Effect.forEach(programs, ({ finish }) => finish)).toEqual([0, 0])
      })
  )
})
