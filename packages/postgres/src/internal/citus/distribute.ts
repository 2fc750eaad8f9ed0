/** Hands a partition's schema to Citus. This folder is all that differs there from plain Postgres. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { runEach } from "../migrations/runEach.ts"
import * as SchemaName from "../schemaName.ts"
import { Routine, statementsFor } from "./routines.ts"

const decodeRoutines = Schema.decodeUnknownSync(Schema.Array(Routine))
const decodeShards = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ table: Schema.String, id: Schema.String })))

/** Whether the database has Citus. */
export const isInstalled = (sql: SqlClient): Effect.Effect<boolean, SqlError> =>
  Effect.map(sql`SELECT FROM pg_catalog.pg_extension WHERE extname = 'citus'`, (rows) => rows.length > 0)

/** Whether Citus has the schema that `sql` leads to. */
export const isDistributed = Effect.fnUntraced(function* (sql: SqlClient): Effect.fn.Return<boolean, SqlError> {
  if (!(yield* isInstalled(sql))) return false
  return (yield* sql`SELECT FROM pg_catalog.pg_dist_schema WHERE schemaid = to_regnamespace('pinwork')`).length > 0
})

const configure = (sql: SqlClient, distributed: boolean) => sql`
  SELECT set_config(name, value, true) FROM (VALUES
    ('citus.enable_schema_based_sharding', 'off'), ('citus.use_citus_managed_tables', 'off'),
    ('citus.enable_ddl_propagation', ${String(distributed)}), ('citus.enable_unsafe_triggers', 'on'),
    ('citus.multi_shard_modify_mode', 'sequential')
  ) AS settings (name, value)`

/** Starts a change to a schema, and says if that is distributed. No other leaves the coordinator, whatever the user has set. */
export const beforeChange = Effect.fnUntraced(function* (sql: SqlClient): Effect.fn.Return<boolean, SqlError> {
  if (!(yield* isInstalled(sql))) return false
  const distributed = yield* isDistributed(sql)
  return yield* Effect.as(configure(sql, distributed), distributed)
})

/** A column that would take its value from a sequence on the coordinator takes it from the partition's node. */
const replaceIdentities = (sql: SqlClient) =>
  runEach(
    sql,
    sql`
      SELECT format(
        'ALTER TABLE %s ALTER %2$I DROP IDENTITY, ALTER %2$I SET DEFAULT pinwork.%3$s()', c.oid::regclass, a.attname,
        CASE c.relname WHEN 'applications' THEN 'next_app_id' ELSE 'next_number' END
      ) AS statement
      FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
      WHERE c.relnamespace = to_regnamespace('pinwork') AND c.relkind = 'r' AND a.attidentity <> ''`
  )

/** Postgres ties a body that is a bare `RETURN` to the tables whose rows it takes, and Citus sees a cycle in that. */
const unbindBodies = Effect.fnUntraced(function* (sql: SqlClient) {
  // With no path, Postgres writes every name out in full. The shards that bodies will name are on one node only.
  yield* sql`SELECT set_config('search_path', 'pg_catalog', true), set_config('check_function_bodies', 'off', true)`
  yield* configure(sql, false)
  yield* runEach(
    sql,
    sql`
      SELECT replace(pg_get_functiondef(oid), body, 'AS ' || quote_literal(regexp_replace(body, '^RETURN', 'SELECT'))) AS statement
      FROM pg_proc, pg_get_function_sqlbody(oid) AS body WHERE pronamespace = to_regnamespace('pinwork') AND body IS NOT NULL`
  )
  yield* configure(sql, true)
})

/** A migration drops a function whose signature changes, and its copy must go too. */
const dropStaleCopies = (sql: SqlClient) =>
  runEach(
    sql,
    sql`
      SELECT 'DROP FUNCTION ' || copy.oid::regprocedure AS statement FROM pg_proc copy
      WHERE pronamespace = to_regnamespace(${`"${SchemaName.of(sql)}_node"`}) AND NOT EXISTS (
        SELECT FROM pg_proc own WHERE own.pronamespace = to_regnamespace('pinwork') AND own.proname = copy.proname
          AND own.proargnames IS NOT DISTINCT FROM copy.proargnames
          AND pg_get_function_result(own.oid) = pg_get_function_result(copy.oid)
      )`
  )

/** Makes the functions that have been installed since the last time run on the partition's node. */
export const refit = Effect.fnUntraced(function* (sql: SqlClient): Effect.fn.Return<void, SqlError> {
  yield* unbindBodies(sql)
  const shards = yield* sql`
    SELECT c.relname::text AS table, s.shardid::text AS id FROM pg_dist_shard s JOIN pg_class c ON c.oid = s.logicalrelid
    WHERE c.relnamespace = to_regnamespace('pinwork') ORDER BY s.shardid`
  const routines = yield* sql`
    SELECT proname::text AS name, pg_get_function_arguments(oid) AS parameters, pg_get_function_result(oid) AS result,
           pg_get_functiondef(oid) AS definition, prosrc AS body, provolatile = 'v' AS writes,
           coalesce(proargmodes::text[], array_fill('i'::text, ARRAY[pronargs])) AS modes
    FROM pg_proc WHERE pronamespace = to_regnamespace('pinwork') AND NOT prosecdef ORDER BY proname`
  yield* dropStaleCopies(sql)
  for (const statement of statementsFor(SchemaName.of(sql), decodeShards(shards), decodeRoutines(routines))) {
    yield* sql.unsafe(statement).unprepared
  }
})

/** Distributes a partition, in the caller's transaction. */
export const distribute = Effect.fnUntraced(function* (sql: SqlClient): Effect.fn.Return<void, SqlError> {
  yield* sql`
    INSERT INTO pinwork.this_partition (last_app_id, numbers_from)
    SELECT max(last_value) FILTER (WHERE data_type = 'integer'::regtype), max(coalesce(last_value, start_value))
    FROM pg_sequences WHERE schemaname = ${SchemaName.of(sql)}`
  yield* replaceIdentities(sql)
  // A move replays the changes that were made while it copied, and without a key each would read the whole log.
  yield* sql`ALTER TABLE pinwork.event_batches ADD PRIMARY KEY (seq), REPLICA IDENTITY DEFAULT`
  yield* unbindBodies(sql)
  yield* sql`SELECT FROM citus_schema_distribute('pinwork')`
  yield* refit(sql)
})
