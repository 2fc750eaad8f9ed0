/** Gives the free space of the job table and its indexes back, by steps that never make a claim wait for long. */
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** Below this, a table or an index is not worth the trouble. */
const [leastTableBytes, leastIndexBytes] = [8 * 1024 * 1024, 256 * 1024]
const pageBytes = 8192
const passes = 4

const decodeSize = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ bytes: Schema.Number, pages: Schema.Number })])
)
const decodeCount = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ count: Schema.Number })]))
const decodeIndexes = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ name: Schema.String })))

const sizeOf = (sql: SqlClient) =>
  Effect.map(
    sql`
      SELECT pg_total_relation_size(jobs)::float8 AS bytes, (pg_relation_size(jobs) / ${pageBytes})::float8 AS pages
      FROM to_regclass('pinwork.jobs') AS jobs`,
    (rows) => decodeSize(rows)[0]
  )

const bytesOfJobs = (sql: SqlClient, pages: number) =>
  Effect.map(sql`SELECT pinwork.bytes_of_jobs(${pages})::float8 AS count`, (rows) => decodeCount(rows)[0].count)

/** Whether the table takes more than three times what its jobs need. */
export const isBloated: Effect.Effect<boolean, SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  const { bytes, pages } = yield* sizeOf(sql)
  return bytes > leastTableBytes && bytes > 3 * (yield* bytesOfJobs(sql, pages))
})

/** Drops what a rebuild that was cut short has left behind, which every write would have to keep up. */
export const dropUnfinishedIndexes: Effect.Effect<void, SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  const left = yield* sql`
    SELECT indexrelid::regclass::text AS name FROM pg_index
    WHERE indrelid = 'pinwork.jobs'::regclass AND NOT indisvalid AND indexrelid::regclass::text ~ '_cc(new|old)[0-9]*$'`
  for (const { name } of decodeIndexes(left)) yield* sql.unsafe(`DROP INDEX CONCURRENTLY IF EXISTS ${name}`).unprepared
})

/** Shrinks the table and its indexes. Only one process may do so at a time, and no old snapshot may be open. */
export const shrink: Effect.Effect<void, SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  // To cut the file, vacuum takes its lock only when that is free, and gives it up within 20 ms if anyone waits.
  const vacuum = sql`VACUUM (TRUNCATE, INDEX_CLEANUP ON, SKIP_LOCKED) pinwork.jobs`.unprepared

  for (let pass = 1; pass <= passes; pass++) {
    yield* vacuum
    const { pages } = yield* sizeOf(sql)
    const enough = Math.ceil((1.5 * (yield* bytesOfJobs(sql, pages)) + leastTableBytes / 4) / pageBytes)
    if (pages <= enough || pass === passes) break
    yield* Effect.repeat(sql`SELECT pinwork.move_jobs_forward(${enough}) AS count`, {
      until: (rows) => decodeCount(rows)[0].count === 0
    })
    // Jobs that are running at the end of the file get a moment to finish.
    yield* Effect.sleep("500 millis")
  }

  // While the index of keys was rebuilt, `ON CONFLICT` could miss one of its two copies and fail a keyed enqueue.
  const large = yield* sql`
    SELECT indexrelid::regclass::text AS name FROM pg_index
    WHERE indrelid = 'pinwork.jobs'::regclass AND indisvalid AND indexrelid <> 'pinwork.jobs_key'::regclass
      AND pg_relation_size(indexrelid) > ${leastIndexBytes}`
  for (const { name } of decodeIndexes(large)) yield* sql.unsafe(`REINDEX INDEX CONCURRENTLY ${name}`).unprepared
})
