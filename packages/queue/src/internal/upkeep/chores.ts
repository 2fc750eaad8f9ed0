/** The chores that keep the queue's tables small and its states true. Each is safe to run anywhere, at any time. */
import { ownSql } from "@pinwork/postgres/internal"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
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

/** Removes the jobs that ended in a state longer ago than its retention. */
export const pruneJobs = Effect.fnUntraced(function* (
  state: "completed" | "cancelled" | "failed",
  retention: Duration.Input
): Effect.fn.Return<void, SqlError, SqlClient> {
  const sql = yield* ownSql
  const ms = Duration.toMillis(retention)
  // Nothing is that old, and Postgres cannot count much further back.
  if (ms > Duration.toMillis("365000 days")) return
  yield* inBatches(sql`
    DELETE FROM pinwork.finished_jobs WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM pinwork.finished_jobs
      WHERE state = ${state} AND finished_at < now() - pinwork.milliseconds(${ms})
      ORDER BY finished_at LIMIT ${pruneBatch} FOR UPDATE SKIP LOCKED
    ))
    RETURNING 1`)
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
})
