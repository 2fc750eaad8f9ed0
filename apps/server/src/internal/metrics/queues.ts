/** The state of every queue in one statement. Paging through `Queues.list` would count all jobs again for each page. */
import { Job } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

const Summary = Schema.Struct({
  queue: Schema.String,
  paused: Schema.Boolean,
  oldestDueSeconds: Schema.Number,
  counts: Schema.Record(Job.State, Schema.Number)
})

/** One queue, or all the others together. */
export type Summary = typeof Summary.Type

const decode = Schema.decodeUnknownSync(Schema.Array(Summary))

/**
 * The deepest queues, up to `named` of them, and the rest as `(other)`. The oldest due jobs are found by hopping through
 * the indexes, to the first ready job of each shape and priority and the first delayed job of each queue.
 */
export const summarize = (sql: SqlClient, named: number): Effect.Effect<ReadonlyArray<Summary>, SqlError> =>
  sql`
    WITH RECURSIVE ready AS (
      SELECT '' COLLATE "C" AS queue, 0 AS lane, '' COLLATE "C" AS kind, 0 AS version, 0 AS rank, NULL::timestamptz AS run_at
      UNION ALL
      SELECT next.* FROM ready r, LATERAL (
        SELECT queue, lane, kind, version, -priority, run_at FROM pinwork.jobs
        WHERE stage = 'ready' AND (queue, lane, kind, version, -priority) >= (r.queue, r.lane, r.kind, r.version, r.rank + 1)
        ORDER BY queue, lane, kind, version, -priority, run_at LIMIT 1
      ) next
    ), delayed AS (
      SELECT '' COLLATE "C" AS queue, NULL::timestamptz AS run_at
      UNION ALL
      SELECT next.* FROM delayed d, LATERAL (
        SELECT queue, run_at FROM pinwork.jobs WHERE stage = 'scheduled' AND queue > d.queue ORDER BY queue, run_at LIMIT 1
      ) next
    ), facts (queue, state, jobs, due, paused) AS (
      SELECT queue, coalesce(state::text, 'unfinished'), jobs, NULL::timestamptz, NULL::boolean FROM pinwork.job_tallies
      UNION ALL SELECT queue, 'running', count(*), NULL, NULL FROM pinwork.jobs WHERE stage = 'running' GROUP BY queue
      UNION ALL SELECT queue, NULL, 0, run_at, NULL FROM ready
      UNION ALL SELECT queue, NULL, 0, run_at, NULL FROM delayed
      UNION ALL SELECT name, NULL, 0, NULL, paused FROM pinwork.queues
    ), deepest AS (
      SELECT queue FROM facts GROUP BY queue HAVING sum(jobs) > 0 OR count(paused) > 0
      ORDER BY coalesce(sum(jobs) FILTER (WHERE state IN ('unfinished', 'quarantined')), 0) DESC, queue LIMIT ${named}
    ), series AS (
      SELECT CASE WHEN queue IN (SELECT queue FROM deepest) THEN queue ELSE '(other)' END AS queue, state,
             sum(jobs) AS jobs, min(due) AS due, bool_or(paused) AS paused
      FROM facts GROUP BY 1, 2
    )
    SELECT queue, coalesce(bool_or(paused), false) AS paused,
           greatest(0, round(extract(epoch FROM clock_timestamp() - min(due)), 3))::float8 AS "oldestDueSeconds",
           '{"running": 0, "completed": 0, "failed": 0, "cancelled": 0, "quarantined": 0}'::jsonb
             || jsonb_object_agg(coalesce(state, ''), jobs)
             || jsonb_build_object('pending', sum(CASE state WHEN 'unfinished' THEN jobs WHEN 'running' THEN -jobs ELSE 0 END))
             AS counts
    FROM series GROUP BY queue HAVING sum(jobs) > 0 OR count(paused) > 0 ORDER BY queue`.pipe(Effect.map(decode))
