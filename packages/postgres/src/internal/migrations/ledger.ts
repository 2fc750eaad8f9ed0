/**
 * What has been applied to a database. Release 1 refuses to start if `pinwork.migrations` has a name that it does not
 * know, so later changes go in `pinwork.schema_changes`, each with the oldest release that can live with it.
 */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as SchemaName from "../schemaName.ts"

const Entry = Schema.Struct({
  name: Schema.String,
  checksum: Schema.String,
  /** The release that applied it. */
  release: Schema.Int,
  /** Null for a name that only release 1's ledger has, which shuts out whoever does not know it. */
  oldestRelease: Schema.NullOr(Schema.Int)
})

/** One migration or file of code that has been applied. */
export type Entry = typeof Entry.Type

const decodeEntries = Schema.decodeUnknownSync(Schema.Array(Entry))

const isInRelease1 = (name: string): boolean => /^000\d_/.test(name)

/** Every entry, by name. It only reads, and gives none for a database that has never been migrated. */
export const read = Effect.fnUntraced(function* (
  sql: SqlClient
): Effect.fn.Return<ReadonlyMap<string, Entry>, SqlError> {
  const ifExists = (table: string, select: Effect.Effect<ReadonlyArray<unknown>, SqlError>) =>
    Effect.flatMap(
      sql`SELECT FROM pg_catalog.pg_tables WHERE schemaname = ${SchemaName.of(sql)} AND tablename = ${table}`,
      (found) => (found.length === 0 ? Effect.succeed([]) : Effect.map(select, decodeEntries))
    )
  const first = yield* ifExists(
    "migrations",
    sql`SELECT name, checksum, 1 AS release, NULL::integer AS "oldestRelease" FROM pinwork.migrations ORDER BY name`
  )
  const later = yield* ifExists(
    "schema_changes",
    sql`SELECT name, checksum, release, oldest_release AS "oldestRelease" FROM pinwork.schema_changes ORDER BY name`
  )
  return new Map([...first, ...later].map((entry) => [entry.name, entry]))
})

/** Makes the schema and its ledgers, if they are missing. */
export const create = (sql: SqlClient): Effect.Effect<unknown, SqlError> =>
  // CREATE SCHEMA IF NOT EXISTS needs CREATE on the database even when the schema exists. Looking first lets a role
  // get by with owning a schema that was made for it.
  sql`
    DO $$ BEGIN
      IF NOT EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = btrim('pinwork', '"')) THEN
        CREATE SCHEMA pinwork;
      END IF;
      CREATE TABLE IF NOT EXISTS pinwork.migrations (
        name       text PRIMARY KEY,
        checksum   text NOT NULL,
        applied_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE TABLE IF NOT EXISTS pinwork.schema_changes (
        name           text PRIMARY KEY,
        checksum       text NOT NULL,
        release        integer NOT NULL,
        oldest_release integer NOT NULL,
        applied_at     timestamptz NOT NULL DEFAULT now()
      );
    END $$`

/** Adds or replaces an entry. One that release 1 cannot live with also goes where that release looks. */
export const record = Effect.fnUntraced(function* (
  sql: SqlClient,
  { name, checksum, release, oldestRelease }: Entry & { readonly oldestRelease: number }
): Effect.fn.Return<void, SqlError> {
  if (isInRelease1(name) || oldestRelease > 1) {
    yield* sql`INSERT INTO pinwork.migrations (name, checksum) VALUES (${name}, ${checksum}) ON CONFLICT DO NOTHING`
  }
  if (isInRelease1(name)) return
  yield* sql`
    INSERT INTO pinwork.schema_changes (name, checksum, release, oldest_release)
    VALUES (${name}, ${checksum}, ${release}, ${oldestRelease})
    ON CONFLICT (name) DO UPDATE
    SET checksum = excluded.checksum, release = excluded.release, oldest_release = excluded.oldest_release,
        applied_at = excluded.applied_at`
})
