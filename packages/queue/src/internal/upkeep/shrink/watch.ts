/** Decides when to shrink the job table: after each long-held snapshot, and otherwise at most once an hour. */
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { dropUnfinishedIndexes, isBloated, shrink } from "./shrink.ts"

const decodeState = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ next: Schema.String, free: Schema.Boolean, held: Schema.Boolean })])
)

const decodeJobs = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ jobs: Schema.Number })]))

/** Makes the chore. A snapshot counts as long-held if it was taken before the chore's last run. */
export const watchTableSize = (): Effect.Effect<void, SqlError, SqlClient> => {
  let nextAtLastRun: string | null = null
  let jobsAtLastRun = 0

  return Effect.gen(function* () {
    const sql = yield* ownSql
    // Only the table's owner may do any of this, and not while a vacuum, a rebuild or a migration is at work on it.
    const [{ next, free, held }] = decodeState(
      yield* sql`
        SELECT pg_snapshot_xmax(pg_current_snapshot())::xid::text AS next,
               pg_has_role(relowner, 'USAGE') AND NOT EXISTS (
                 SELECT FROM pg_locks l JOIN pg_database d ON d.oid = l.database
                 WHERE d.datname = current_database() AND l.relation = jobs.oid AND l.mode = 'ShareUpdateExclusiveLock'
               ) AS free,
               EXISTS (
                 SELECT FROM (
                   SELECT unnest(ARRAY[backend_xmin, backend_xid]) FROM pg_stat_activity
                   WHERE coalesce(datname = current_database(), true) AND usesysid IS NOT NULL
                   UNION ALL SELECT s.xmin FROM pg_replication_slots s
                 ) horizons (xid)
                 WHERE age(xid) > age(${nextAtLastRun}::text::xid)
               ) AS held
        FROM pg_class jobs WHERE oid = 'pinwork.jobs'::regclass`
    )
    const [{ jobs }] = decodeJobs(
      yield* sql`SELECT coalesce(sum(jobs), 0)::float8 AS jobs FROM pinwork.job_tallies WHERE state IS NULL`
    )
    const isFirstRun = nextAtLastRun === null
    // A backlog that is being worked off would be moved for nothing.
    const isDraining = jobs > 1000 && jobs < 0.99 * jobsAtLastRun
    nextAtLastRun = next
    jobsAtLastRun = jobs
    if (isFirstRun || !free) return
    if (held) return void (yield* sql`UPDATE pinwork.last_maintenance SET shrunk_at = NULL WHERE shrunk_at IS NOT NULL`)

    yield* dropUnfinishedIndexes
    if (isDraining) return
    const isDue = sql`shrunk_at IS NULL OR shrunk_at < now() - interval '1 hour'`
    if ((yield* sql`SELECT FROM pinwork.last_maintenance WHERE ${isDue}`).length === 0 || !(yield* isBloated)) return
    const turn = yield* sql`UPDATE pinwork.last_maintenance SET shrunk_at = now() WHERE ${isDue} RETURNING 1`
    if (turn.length > 0) yield* shrink
  })
}
