import { expect, layer } from "@effect/vitest"
import { Effect, Layer } from "effect"
import { SqlClient } from "effect/sql"
import { inspect } from "node:util"
import { Database } from "../src/index.ts"
import { TestDatabase } from "../src/testing.ts"
import { proxyTo } from "./proxy.ts"

const refusal = (url) => Effect.flip(Layer.build(Database.layer({ url })))

const behindProxy = Effect.gen(function* () {
  const proxy = yield* proxyTo((yield* TestDatabase).url)
  const pool = yield* Layer.build(Database.layer({ url: proxy.url, timeout: "1 second", maxConnections: 1 }))
  const sql = yield* Effect.provide(SqlClient.SqlClient, pool)
  yield* sql`SELECT 1`
  return { proxy, sql }
})

layer(TestDatabase.layerEmpty, { excludeTestServices: true })("Database", (it) => {
  it.effect("a server that is down is named, and its password is not", () =>
    Effect.gen(function* () {
      const closed = yield* Effect.scoped(
        Effect.map(proxyTo((yield* TestDatabase).url), ({ url }) => new URL(url).host)
      )
      const error = yield* refusal(`postgres://app:hunter2@${closed}/shop`)
      expect(error.message).toBe(
        `Cannot use the database at ${closed}/shop: connect ECONNREFUSED ${closed}; check the host and port, and the server's listen_addresses`
      )
      expect(inspect(error, { depth: null })).not.toContain("hunter2")
    })
  )

  it.effect.each([
    "hunter2",
    "mysql://app:hunter2@127.0.0.1/shop",
    "postgres://app:hunter2@127.0.0.1:port/shop",
    "postgres://127.0.0.1:1/hunter2@127.0.0.1/shop",
    "postgres://127.0.0.1:1#hunter2@127.0.0.1/shop"
  ])("the malformed URL %s is refused without being quoted", (url) =>
    Effect.gen(function* () {
      const error = yield* refusal(url)
      expect(error.message).toContain("expected postgres://user:password@host:port/database")
      expect(inspect(error, { depth: null })).not.toContain("hunter2")
    })
  )

  it.effect("a database that is not UTF-8 is refused", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const url = new URL((yield* TestDatabase).url)
      url.pathname += "_latin1"
      const name = sql(url.pathname.slice(1))
      yield* Effect.acquireRelease(sql`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'`, () =>
        Effect.orDie(sql`DROP DATABASE ${name} WITH (FORCE)`)
      )
      expect((yield* refusal(url.href)).message).toContain("its encoding is LATIN1")
    })
  )

  it.effect("a statement sent into a black hole fails, and the pool recovers once the server is back", () =>
    Effect.gen(function* () {
      const { proxy, sql } = yield* behindProxy
      proxy.swallowAll()
      expect(Database.explain(yield* Effect.flip(sql`SELECT 1`))).toBe("the server stopped answering")
      expect(Database.explain(yield* Effect.flip(sql`SELECT 1`))).toMatch(/timed out/i)
      proxy.mend()
      expect(yield* Effect.retry(sql`SELECT 1 AS one`, { times: 3 })).toEqual([{ one: 1 }])
    })
  )

  it.effect("a default isolation level that would hide commits from a lock's next holder is refused", () =>
    Effect.gen(function* () {
      const url = new URL((yield* TestDatabase).url)
      url.searchParams.set("options", "--default_transaction_isolation=serializable")
      expect((yield* refusal(url.href)).message).toContain("its transactions default to serializable; give Pinwork")
    })
  )

  it.effect("a transaction whose connection dies fails with its own error, or with a typed one", () =>
    Effect.gen(function* () {
      const sql = (yield* SqlClient.SqlClient).withoutTransforms()
      const die = Effect.ignore(sql`SELECT pg_terminate_backend(pg_backend_pid())`)
      const nested = (effect) => Effect.flip(sql.withTransaction(sql.withTransaction(effect)))
      expect(yield* nested(Effect.andThen(die, Effect.fail("mine")))).toBe("mine")
      expect(yield* nested(die)).toMatchObject({ _tag: "SqlError" })
    })
  )

  it.effect("a connection that dies between two statements of a transaction is an outage, and can be retried", () =>
    Effect.gen(function* () {
      const sql = (yield* SqlClient.SqlClient).withoutTransforms()
      const dieUnseen = Effect.ignore(sql`SELECT pg_terminate_backend(pg_backend_pid())`)
      for (const next of [sql`SELECT 1`, sql.withTransaction(sql`SELECT 1`)]) {
        const error = yield* Effect.flip(sql.withTransaction(Effect.andThen(dieUnseen, next)))
        expect(error.reason).toMatchObject({ _tag: "ConnectionError", isRetryable: true })
      }
    })
  )

  it.effect("Postgres is told to notice a client that has vanished", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      expect(yield* sql`SHOW tcp_keepalives_idle`).toEqual([{ tcp_keepalives_idle: "30" }])
    })
  )

  it.effect("a dead connection to a live server is replaced", () =>
    Effect.gen(function* () {
      const { proxy, sql } = yield* behindProxy
      proxy.swallowOpen()
      expect(Database.explain(yield* Effect.flip(sql`SELECT 1`))).toBe("the server stopped answering")
      expect(yield* sql`SELECT 1 AS one`).toEqual([{ one: 1 }])
    })
  )

  it.effect("a statement that is merely slow is left to finish", () =>
    Effect.gen(function* () {
      const { sql } = yield* behindProxy
      expect(yield* sql`SELECT 1 AS one FROM pg_sleep(1.5)`).toEqual([{ one: 1 }])
    })
  )
})
