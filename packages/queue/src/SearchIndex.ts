/**
 * The optional index of finished jobs by `key`, `orderKey`, `group` and `data`. A search gives the same jobs without
 * it, in more pages. Every job that ends pays for it, so it is there only if an operator asks.
 */
import { buildIndex, ownSql, PartitionSchema } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

// `pinwork.indexed_jobs` spells the name and the expressions too.
const definition = `
  CREATE INDEX CONCURRENTLY finished_jobs_search
  ON pinwork.finished_jobs USING gin (payload jsonb_path_ops, array_remove(ARRAY[key, order_key, group_key], NULL))`

const inEachPartition = <A>(use: (sql: SqlClient) => Effect.Effect<A, SqlError>) =>
  ownSql.pipe(Effect.flatMap(PartitionSchema.all), Effect.flatMap(Effect.forEach(use)))

/** Builds the index while jobs go on, unless it is there. It needs the role that migrates, and can be run again. */
export const create: Effect.Effect<void, SqlError, SqlClient> = inEachPartition((sql) =>
  buildIndex(sql, definition)
).pipe(Effect.asVoid, Effect.withSpan("SearchIndex.create"))

/** Drops the index while jobs go on, if it is there. Not for use in a transaction. */
export const drop: Effect.Effect<void, SqlError, SqlClient> = inEachPartition(
  (sql) => sql`DROP INDEX CONCURRENTLY IF EXISTS pinwork.finished_jobs_search`.unprepared
).pipe(Effect.asVoid, Effect.withSpan("SearchIndex.drop"))

/** Whether the index is there, and wholly built. */
export const exists: Effect.Effect<boolean, SqlError, SqlClient> = inEachPartition(
  (sql) => sql`SELECT FROM pg_index WHERE indexrelid = to_regclass('pinwork.finished_jobs_search') AND indisvalid`
).pipe(Effect.map((found) => found.every((rows) => rows.length > 0)))
