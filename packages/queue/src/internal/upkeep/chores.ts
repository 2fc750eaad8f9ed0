/** The chores that keep the queue's tables small and its states true. Each is safe to run anywhere, at any time. */
import { ownSql } from "@pinwork/postgres/internal"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Statement } from "effect/sql/Statement"

/** How many rows one statement of a chore removes. */
export const pruneBatch = 1000

/** Long enough for any worker to repeat a call whose answer it lost. */
const receiptLifetime = "1 hour"

/** Repeats a removal until it finds less than a batch. */
export const inBatches = (remove: Statement<object>): Effect.Effect<unknown, SqlError> =>
  Effect.repeat(remove, { until: (removed) => removed.length < pruneBatch })

const Pruned = Schema.Struct({ reached: Schema.NullOr(Schema.String), kept: Schema.Array(Schema.String) })
const decodePruned = Schema.decodeUnknownSync(Schema.Tuple([Pruned]))

/** Removes the jobs that ended in a state longer ago than its retention, unless an unfinished job needs them. */
export const pruneJobs = Effect.fnUntraced(function* (
  state: "completed" | "cancelled" | "failed",
  retention: Duration.Input
): Effect.fn.Return<void, SqlError, SqlClient> {
  const sql = yield* ownSql
  const ms = Duration.toMillis(retention)
  // Nothing is that old, and Postgres cannot count much further back.
  if (ms > Duration.toMillis("365000 days")) return
  let from: typeof Pruned.Type = { reached: "-infinity", kept: [] }
  while (from.reached !== null) {
    from = decodePruned(
      yield* sql`
        SELECT * FROM pinwork.prune_jobs(
          ${state}, now() - pinwork.milliseconds(${ms}), ${pruneBatch}, ${from.reached}::text::timestamptz, ${`{${from.kept.join()}}`}
        )`
    )[0]
  }
})

/** Removes the receipts of leases that were settled long ago. */
export const pruneReceipts: Effect.Effect<unknown, SqlError, SqlClient> = Effect.flatMap(ownSql, (sql) =>
  inBatches(sql`
    DELETE FROM pinwork.lease_receipts WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM pinwork.lease_receipts WHERE settled_at < now() - ${receiptLifetime}::interval
      ORDER BY settled_at LIMIT ${pruneBatch} FOR UPDATE SKIP LOCKED
    ))
    RETURNING 1`)
)

/** Removes what the limits for each group no longer count. */
export const pruneGroups: Effect.Effect<unknown, SqlError, SqlClient> = Effect.flatMap(
  ownSql,
  (sql) => sql`SELECT pinwork.prune_groups()::text`
)

/** Does for every queue what its claims do, so that one with no worker shows no dead job as running. */
export const advanceQueues: Effect.Effect<void, SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  yield* sql`SELECT pinwork.fold_tallies()`
  yield* sql`
    SELECT pinwork.advance_queue(queue)
    FROM (SELECT queue FROM pinwork.job_tallies WHERE state IS NULL GROUP BY queue HAVING sum(jobs) > 0) busy`
  yield* sql`SELECT pinwork.advance_lines(NULL) WHERE EXISTS (SELECT FROM pinwork.line_nudges)`
  if ((yield* sql`SELECT FROM pinwork.dependency_nudges LIMIT 1`).length === 0) return
  // A long cascade takes many rounds. The bound keeps a job that stays locked from holding this here.
  yield* Effect.repeat(sql`SELECT WHERE pinwork.advance_workflows(NULL)`, {
    while: ({ length }) => length > 0,
    times: 100
  })
})
