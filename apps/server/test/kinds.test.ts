import { expect, layer } from "@effect/vitest"
import { Catalog } from "@pinwork/domain"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect } from "effect"
import { SqlClient } from "effect/sql"
import { Mail, Ping, serve, until } from "./Harness.ts"

layer(TestDatabase.layer, { excludeTestServices: true })("a server's kinds", (it) => {
  it.effect("give their defaults to an enqueue from SQL", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const api = yield* serve({ catalog: Catalog.make({ jobs: Ping.withDefaults({ queue: "pings", priority: 7 }) }) })
      const [{ id }] = yield* sql`SELECT pinwork.enqueue('Ping') AS id`
      expect((yield* api.get(`/v1/apps/default/jobs/${id}`)).body).toMatchObject({ queue: "pings", priority: 7 })
    })
  )

  it.effect("are recorded later if that fails as it starts", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      yield* sql`ALTER TABLE pinwork.kind_defaults RENAME TO away`
      yield* serve({ catalog: Catalog.make({ jobs: Mail }) })
      yield* sql`ALTER TABLE pinwork.away RENAME TO kind_defaults`
      const recorded = sql`SELECT defaults FROM pinwork.kind_defaults WHERE kind = 'Mail'`
      expect(yield* until(recorded, (rows) => rows.length > 0)).toEqual([{ defaults: {} }])
    })
  )
})
