import { expect, it } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect, Schedule } from "effect"
import { SqlClient } from "effect/sql"
import { describe } from "vitest"
import { pinwork, serving, worker } from "./Harness.ts"

const statusOf = (url, init?) => Effect.promise(async () => (await fetch(url, init)).status)
const until = (effect, status) =>
  Effect.repeat(effect, { until: (found) => found === status, schedule: Schedule.spaced("50 millis") })

describe("the command's database", () => {
  it.live("the server is not ready while it cannot write, and writes again once the database does", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const { url: DATABASE_URL } = yield* TestDatabase
      const url = yield* serving(["--no-worker", "--log-level", "none"], { DATABASE_URL, PGAPPNAME: "served" })
      const ready = statusOf(`${url}/readyz`)
      const body = JSON.stringify(worker("shop"))
      const headers = { "content-type": "application/json" }
      const write = statusOf(`${url}/v1/apps/default/configs`, { method: "POST", headers, body })
      const database = sql(new URL(DATABASE_URL).pathname.slice(1))

      yield* sql`ALTER DATABASE ${database} SET default_transaction_read_only = on`
      yield* sql`
        SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity
        WHERE datname = current_database() AND application_name = 'served'`
      expect(yield* Effect.all([write, ready, write, ready])).toEqual([503, 503, 503, 503])

      yield* sql`ALTER DATABASE ${database} RESET default_transaction_read_only`
      yield* until(ready, 200)
      expect((yield* Effect.replicateEffect(write, 10, { concurrency: 10 })).filter((status) => status >= 300)).toEqual(
        []
      )
    }).pipe(Effect.scoped, Effect.provide(TestDatabase.layer))
  )

  it.live("serve waits for the database no longer than it is told, and ignores the port that Kubernetes sets", () =>
    Effect.gen(function* () {
      const env = { DATABASE_URL: "postgres://app@127.0.0.1:1/app", PINWORK_PORT: "tcp://127.0.0.1:80" }
      const { code, stderr } = yield* pinwork(["serve", "--database-wait", "200ms"], env)
      expect(code).toBe(1)
      expect(stderr.split("\n")).toEqual([
        "Ignoring PINWORK_PORT: it is the address of a Kubernetes Service",
        expect.stringContaining("Waiting up to 200ms for the database at 127.0.0.1:1/app"),
        expect.stringContaining("ECONNREFUSED")
      ])
    })
  )
})
