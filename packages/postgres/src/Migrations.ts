import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import * as SqlClient from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { explain } from "./Database.ts"
import { type MigrationFile, migrationFiles } from "./internal/migrationFiles.ts"
import { ownSql } from "./internal/ownSql.ts"

/** The schema could not be brought up to date. The database is as it was. */
export class MigrationError extends Schema.TaggedError<MigrationError>()("MigrationError", {
  migration: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `Migration ${this.migration} ${this.reason}`
  }
}

const decodeLedger = Schema.decodeUnknownEffect(
  Schema.Array(Schema.Struct({ name: Schema.String, checksum: Schema.String }))
)

const readLedger = Effect.fnUntraced(function* (sql: SqlClient.SqlClient) {
  const found = yield* sql`SELECT 1 FROM pg_catalog.pg_tables WHERE schemaname = 'pinwork' AND tablename = 'migrations'`
  if (found.length === 0) return []
  return yield* Effect.orDie(decodeLedger(yield* sql`SELECT name, checksum FROM pinwork.migrations ORDER BY name`))
})

const findPending = Effect.fnUntraced(function* (sql: SqlClient.SqlClient, files: ReadonlyArray<MigrationFile>) {
  const missing = new Map(files.map((file) => [file.name, file]))
  for (const { name, checksum } of yield* readLedger(sql)) {
    const file = missing.get(name)
    if (file === undefined) {
      return yield* new MigrationError({
        migration: name,
        reason: "is in the database but not in this version of Pinwork: the database is newer, so upgrade Pinwork"
      })
    }
    if (file.checksum !== checksum) {
      return yield* new MigrationError({
        migration: name,
        reason: "differs from the one that was applied to this database: use the version of Pinwork that applied it"
      })
    }
    missing.delete(name)
  }
  return [...missing.values()]
})

// CREATE SCHEMA IF NOT EXISTS needs CREATE on the database even when the schema exists. Looking first lets a role
// get by with owning a schema that was made for it.
const createLedger = (sql: SqlClient.SqlClient) =>
  sql`
    DO $$ BEGIN
      IF NOT EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = 'pinwork') THEN
        CREATE SCHEMA pinwork;
      END IF;
      CREATE TABLE IF NOT EXISTS pinwork.migrations (
        name       text PRIMARY KEY,
        checksum   text NOT NULL,
        applied_at timestamptz NOT NULL DEFAULT now()
      );
    END $$`

const apply = Effect.fnUntraced(
  function* (sql: SqlClient.SqlClient, { name, text, checksum }: MigrationFile) {
    // The protocol takes one statement at a time, and DO takes no parameters. A setting local to the transaction
    // carries the whole file to EXECUTE with no quoting.
    yield* sql`SELECT set_config('pinwork.migration', ${text}, true)`
    yield* sql`DO $$ BEGIN EXECUTE current_setting('pinwork.migration'); END $$`
    yield* sql`INSERT INTO pinwork.migrations (name, checksum) VALUES (${name}, ${checksum})`
  },
  (effect, _sql, { name }) =>
    Effect.mapError(effect, (error) => new MigrationError({ migration: name, reason: `failed: ${explain(error)}` }))
)

/** The names of the migrations that `run` would apply. It only reads. */
export const pending: Effect.Effect<ReadonlyArray<string>, MigrationError | SqlError, SqlClient.SqlClient> = Effect.gen(
  function* () {
    const files = yield* findPending(yield* ownSql, yield* migrationFiles)
    return files.map((file) => file.name)
  }
)

/**
 * Applies the missing migrations, all or none, and gives their names. Any number of processes may run it at once.
 * On a database that is up to date it only reads, so it takes no lock and needs no right to change the schema.
 */
export const run: Effect.Effect<ReadonlyArray<string>, MigrationError | SqlError, SqlClient.SqlClient> = Effect.gen(
  function* () {
    const sql = yield* ownSql
    const files = yield* migrationFiles
    if ((yield* findPending(sql, files)).length === 0) return []

    return yield* sql.withTransaction(
      Effect.gen(function* () {
        // Whatever the database's default, the second look must see what the lock's last holder committed.
        yield* sql`SET TRANSACTION ISOLATION LEVEL READ COMMITTED`
        yield* sql`SELECT FROM pg_advisory_xact_lock(hashtextextended('pinwork.migrations', 0))`
        yield* createLedger(sql)
        const missing = yield* findPending(sql, files)
        for (const file of missing) yield* apply(sql, file)
        return missing.map((file) => file.name)
      })
    )
  }
).pipe(Effect.withSpan("Migrations.run"))

/** Migrates before the layers that it is provided to are built. */
export const layer: Layer.Layer<never, MigrationError | SqlError, SqlClient.SqlClient> = Layer.effectDiscard(run)
