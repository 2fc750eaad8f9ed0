import { PgClient } from "@effect/sql-pg"
import { expect, it } from "@effect/vitest"
import { Deferred, Effect, Fiber, Redacted, Schedule } from "effect"
import { SqlClient } from "effect/sql"
import { Database, Migrations } from "../src/index.ts"
import { buildIndex } from "../src/internal/index.ts"
import { code, definedIn, inInstallOrder, migrations } from "../src/internal/migrations/files.ts"
import * as Release from "../src/internal/migrations/Release.ts"
import { TestDatabase } from "../src/testing.ts"

const onMigrated = (name, body) => it.live(name, () => Effect.provide(Effect.gen(body), TestDatabase.layer))
const onEmpty = (name, body) => it.live(name, () => Effect.provide(Effect.gen(body), TestDatabase.layerEmpty))

/** Runs a statement in a transaction that stays open until the effect that this gives is run. */
const holding = Effect.fnUntraced(function* (sql, statement) {
  const [held, done] = [yield* Deferred.make(), yield* Deferred.make()]
  const steps = Effect.all([statement, Deferred.succeed(held, undefined), Deferred.await(done)])
  const fiber = yield* Effect.forkChild(sql.withTransaction(steps))
  yield* Deferred.await(held)
  return Effect.andThen(Deferred.succeed(done, undefined), Fiber.join(fiber))
})

const untilSomeoneWaits = (sql) =>
  Effect.repeat(sql`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`, {
    until: (rows) => rows.length > 0,
    schedule: Schedule.spaced(5)
  })

onEmpty("processes that start at once apply each migration once, whatever the default isolation", function* () {
  const sql = yield* SqlClient.SqlClient
  const { url } = yield* TestDatabase
  yield* sql`ALTER DATABASE ${sql(new URL(url).pathname.slice(1))} SET default_transaction_isolation = serializable`
  // `Database.layer` refuses this default, but an application may migrate through a client of its own.
  const ownClient = () => PgClient.layer({ url: Redacted.make(url) })
  const starts = Array.from({ length: 6 }, () => Effect.provide(Migrations.run, ownClient()))
  const applied = yield* Effect.all(starts, { concurrency: "unbounded" })
  expect(applied.flat().toSorted()).toEqual([...migrations.map((file) => file.name), "functions"])
})

onEmpty("a migration that fails is named, and leaves nothing behind", function* () {
  const sql = yield* SqlClient.SqlClient
  yield* sql`CREATE SCHEMA pinwork`
  yield* sql`CREATE TABLE pinwork.configs ()`
  const error = yield* Effect.flip(Migrations.run)
  expect(error.message).toBe('Migration 0002_store failed: relation "configs" already exists')
  expect(yield* sql`SELECT tablename::text FROM pg_tables WHERE schemaname = 'pinwork'`).toEqual([
    { tablename: "configs" }
  ])
})

onEmpty("a schema with another program's ledger is refused", function* () {
  yield* (yield* SqlClient.SqlClient)`CREATE TABLE public.migrations (id integer, name text)`
  const inPublic = Database.layer({ url: (yield* TestDatabase).url, schema: "public" })
  const error = yield* Effect.flip(Effect.provide(Migrations.run, inPublic))
  expect(error.message).toMatch(/schema public has another program's ledger/)
})

onMigrated("a database that shuts this release out, or was migrated differently, is refused", function* () {
  const sql = yield* SqlClient.SqlClient
  const next = Release.current + 1
  expect(yield* Migrations.run).toEqual([])

  yield* sql`INSERT INTO pinwork.schema_changes VALUES ('9998_future', '', ${next}, ${next})`
  expect((yield* Effect.flip(Migrations.run)).message).toContain(`9998_future needs release ${next} or later`)

  yield* sql`INSERT INTO pinwork.migrations (name, checksum) VALUES ('9999_future', '')`
  expect((yield* Effect.flip(Migrations.run)).message).toMatch(/9999_future .* the database is newer/)

  yield* sql`UPDATE pinwork.migrations SET checksum = '' WHERE name = '0001_events'`
  expect((yield* Effect.flip(Migrations.run)).message).toMatch(/0001_events differs/)
})

onMigrated("a function that has changed is installed again, but never over that of a newer release", function* () {
  const sql = yield* SqlClient.SqlClient
  const found = Effect.map(sql`SELECT pinwork.find_config(1, 'none')::int AS id`, ([{ id }]) => id)
  const changeAs = (release) =>
    Effect.all([
      sql`CREATE OR REPLACE FUNCTION pinwork.find_config(app_id integer, address_or_ref text) RETURNS bigint RETURN 7`,
      sql`UPDATE pinwork.schema_changes SET checksum = 'other', release = ${release} WHERE name LIKE '%/find_config.sql'`
    ])

  yield* changeAs(Release.current - 1)
  expect(yield* Migrations.pending).toEqual(["functions"])
  expect(yield* Migrations.run).toEqual(["functions"])
  expect(yield* found).toBe(null)

  yield* changeAs(Release.current + 1)
  yield* sql`INSERT INTO pinwork.schema_changes VALUES ('9998_future', '', ${Release.current + 1}, ${Release.current})`
  expect(yield* Migrations.run).toEqual([])
  expect(yield* found).toBe(7)
})

onMigrated("every function and view in the database has exactly one text in the sources", function* () {
  const installed = yield* (yield* SqlClient.SqlClient)`
    SELECT proname::text AS name FROM pg_proc WHERE pronamespace = 'pinwork'::regnamespace
    UNION ALL SELECT viewname FROM pg_views WHERE schemaname = 'pinwork'`
  expect(installed.map(({ name }) => name).toSorted()).toEqual(code.flatMap(definedIn).toSorted())
})

it("code is installed after what it needs, where PL/pgSQL and comments need nothing", () => {
  const file = (name, rest) => ({ name, text: `CREATE OR REPLACE FUNCTION pinwork.${name}() ${rest}` })
  const files = [
    file("a", "RETURN pinwork.c()"),
    file("b", "RETURN 1"),
    file("c", "LANGUAGE plpgsql AS $$ pinwork.b() $$; -- pinwork.b")
  ]
  expect(inInstallOrder(files).map(({ name }) => name)).toEqual(["c", "a", "b"])
})

onMigrated("a migration that waits for a long transaction lets others write meanwhile", function* () {
  const sql = yield* SqlClient.SqlClient
  yield* sql`UPDATE pinwork.schema_changes SET checksum = '' WHERE name LIKE '%/tallies.sql'`
  const release = yield* holding(sql, sql`DELETE FROM pinwork.jobs`)
  const migrating = yield* Effect.forkChild(Migrations.run)
  yield* untilSomeoneWaits(sql)
  yield* sql`DELETE FROM pinwork.jobs`
  expect(yield* Migrations.pending).toEqual(["functions"])
  yield* release
  expect(yield* Fiber.join(migrating)).toEqual(["functions"])
})

onMigrated("an index on a large table is built beside writes, in place of one that a failed build left", function* () {
  const sql = yield* SqlClient.SqlClient
  const statement = "CREATE UNIQUE INDEX CONCURRENTLY large_by_n ON pinwork.large (n)"
  yield* sql`CREATE TABLE pinwork.large AS SELECT greatest(n, 2) AS n, repeat('x', 1000) FROM generate_series(1, 5000) n`
  expect(Database.explain(yield* Effect.flip(buildIndex(sql, statement)))).toMatch(/could not create unique index/)
  yield* sql`DELETE FROM pinwork.large WHERE n = 2`

  const release = yield* holding(sql, sql`INSERT INTO pinwork.large VALUES (1)`)
  const building = yield* Effect.forkChild(buildIndex(sql, statement))
  yield* untilSomeoneWaits(sql)
  yield* sql`INSERT INTO pinwork.large VALUES (2)`
  yield* release
  yield* Effect.all([Fiber.join(building), buildIndex(sql, statement)], { concurrency: 2 })
  expect(yield* sql`SELECT indisvalid FROM pg_index WHERE indrelid = 'pinwork.large'::regclass`).toEqual([
    { indisvalid: true }
  ])
})
