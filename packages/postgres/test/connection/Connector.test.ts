import { PgClient } from "@effect/sql-pg"
import { expect, layer } from "@effect/vitest"
import { Context, Deferred, Effect, Fiber, Layer, Logger, Schedule } from "effect"
import { SqlClient } from "effect/sql"
import { randomBytes } from "node:crypto"
import { once } from "node:events"
import { Worker } from "node:worker_threads"
import { Database } from "../../src/index.ts"
import { Connector } from "../../src/internal/index.ts"
import { TestDatabase } from "../../src/testing.ts"
import { proxyTo } from "../proxy.ts"

const poolOf = (options) => Effect.map(Layer.build(Database.layer(options)), Context.get(PgClient.PgClient))
const refusalOf = (options) => Effect.map(Effect.flip(poolOf(options)), ({ message }) => message)
const testUrl = TestDatabase.useSync(({ url }) => new URL(url))
const hostOf = (proxy) => new URL(proxy.url).host

const newRole = Effect.fnUntraced(function* (password) {
  const sql = yield* SqlClient.SqlClient
  const name = `role_${randomBytes(6).toString("hex")}`
  yield* Effect.acquireRelease(sql.unsafe(`CREATE ROLE ${name} LOGIN PASSWORD '${password}'`), () =>
    Effect.orDie(sql.unsafe(`DROP ROLE ${name}`))
  )
  return { name, url: Object.assign(yield* testUrl, { username: name, password }).href }
})

layer(TestDatabase.layerEmpty, { excludeTestServices: true })("connecting", (it) => {
  it.effect("hosts that are down or silent are passed over, and each is named when none will do", () =>
    Effect.gen(function* () {
      const { href, host } = yield* testUrl
      const silent = yield* proxyTo(href)
      silent.swallowAll()
      const down = yield* Effect.scoped(Effect.map(proxyTo(href), hostOf))
      const url = `${href.replace(host, `${down},${hostOf(silent)},${host}`)}?connect_timeout=1&target_session_attrs=`

      expect(yield* (yield* poolOf({ url: `${url}read-write` }))`SELECT 1 AS one`).toEqual([{ one: 1 }])
      expect(yield* refusalOf({ url: `${url}standby` })).toMatch(
        new RegExp(
          `${down}: connect ECONNREFUSED.*${hostOf(silent)}: the connection timed out.*${host}: it is not a standby`
        )
      )
    })
  )

  it.effect("a server with no TLS is refused when TLS is required", () =>
    Effect.gen(function* () {
      expect(yield* refusalOf({ url: `${yield* testUrl}?sslmode=require` })).toContain("it does not offer TLS")
    })
  )

  it.effect("a start waits for a database that is away, but not past its limit", () =>
    Effect.gen(function* () {
      const proxy = yield* proxyTo((yield* testUrl).href)
      proxy.swallowAll()
      const url = `${proxy.url}?connect_timeout=1`
      expect(yield* refusalOf({ url: proxy.url, timeout: 100, wait: 300 })).toContain("timed out")

      const waiting = yield* Deferred.make()
      const logger = Logger.layer([Logger.make(() => Deferred.doneUnsafe(waiting, Effect.void))])
      const start = yield* Effect.forkScoped(Effect.provide(poolOf({ url, wait: "1 minute" }), logger))
      yield* Deferred.await(waiting)
      proxy.mend()
      expect(yield* (yield* Fiber.join(start))`SELECT 1 AS one`).toEqual([{ one: 1 }])
    })
  )

  it.effect("a start does not wait after a refusal", () =>
    Effect.gen(function* () {
      expect(yield* refusalOf({ url: `${yield* testUrl}_nope`, wait: "1 hour" })).toContain("does not exist; create it")
    })
  )

  it.effect("a slow statement of a role that switches at login is left to finish", () =>
    Effect.gen(function* () {
      const [first, second] = [yield* newRole("a"), yield* newRole("b")]
      const admin = yield* SqlClient.SqlClient
      yield* admin.unsafe(`GRANT ${second.name} TO ${first.name}`)
      yield* admin.unsafe(`ALTER ROLE ${first.name} SET role ${second.name}`)
      const sql = yield* poolOf({ url: first.url, timeout: "1 second" })
      expect(yield* sql`SELECT current_user::text FROM pg_sleep(2)`).toEqual([{ current_user: second.name }])
    })
  )

  it.effect("connections made while the database was read-only are replaced without a failed write each", () =>
    Effect.gen(function* () {
      const admin = yield* SqlClient.SqlClient
      const { name, url } = yield* newRole("a")
      yield* admin.unsafe(`ALTER ROLE ${name} SET default_transaction_read_only = on`)
      const sql = yield* poolOf({ url, maxConnections: 4 })
      const write = sql.withTransaction(sql`CREATE TEMPORARY TABLE note () ON COMMIT DROP`)
      const fourTimes = (effect) => Effect.replicateEffect(effect, 4, { concurrency: 4 })

      expect(Database.explain(yield* Effect.flip(write))).toContain("read-only transaction")
      const stale = (yield* fourTimes(sql`SELECT pg_backend_pid() AS pid FROM pg_sleep(0.1)`)).map(([{ pid }]) => pid)
      yield* admin.unsafe(`ALTER ROLE ${name} RESET default_transaction_read_only`)
      yield* Effect.repeat(admin`SELECT FROM pg_stat_activity WHERE pid IN ${admin.in(stale)}`, {
        until: (rows) => rows.length === 0,
        schedule: Schedule.spaced("50 millis")
      })
      expect(yield* fourTimes(Effect.isSuccess(write))).toEqual([true, true, true, true])
    })
  )

  it.effect("a transaction that asked to be read-only keeps its connection when it is refused a write", () =>
    Effect.gen(function* () {
      const sql = yield* poolOf({ url: (yield* testUrl).href, maxConnections: 1 })
      const before = yield* sql`SELECT pg_backend_pid()`
      yield* Effect.flip(sql.withTransaction(Effect.andThen(sql`SET TRANSACTION READ ONLY`, sql`CREATE TABLE note ()`)))
      expect(yield* sql`SELECT pg_backend_pid()`).toEqual(before)
    })
  )

  it.effect("the settings can be posted to a thread, which connects with them", () =>
    Effect.gen(function* () {
      const { config } = yield* poolOf({ url: `${yield* testUrl}?application_name=posted` })
      const { settings, password } = Connector.of(config).pool
      const code = `
        const { parentPort, workerData: { module, settings, password } } = require("node:worker_threads")
        import(module).then(async ({ open }) => {
          const { server } = await open(settings, async () => password)
          parentPort.postMessage(await server.query("SELECT current_setting($1), NULL", ["application_name"]))
          server.close()
        })`
      const module = new URL("../../src/internal/connection/session.ts", import.meta.url).href
      const workerData = { module, settings, password: yield* Effect.promise(password) }
      const [rows] = yield* Effect.promise(() => once(new Worker(code, { eval: true, workerData }), "message"))
      expect(rows).toEqual([["posted", null]])
    })
  )
})
