/** A worker is noted in the partitions that it takes jobs from, so a list in one of them needs what the others have seen. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"

/** Rows of `workers`, and of `held`, as JSON. */
const Sighting = Schema.Struct({ workers: Schema.String, held: Schema.String })

const decode = Schema.decodeUnknownSync(Schema.Tuple([Sighting]))

const Elsewhere = Context.Reference<ReadonlyArray<typeof Sighting.Type>>("pinwork/queue/Workers/Elsewhere", {
  defaultValue: () => []
})

const heldHere = (sql: SqlClient, app: string | null): Fragment => sql`
  SELECT worker AS id, count(*) FILTER (WHERE ${app}::text IS NULL OR app = ${app}) AS running,
         max(lease_expires_at) AS until, max(lease_expires_at - pinwork.milliseconds(lease_ms)) AS renewed_at
  FROM pinwork.jobs WHERE stage = 'running' GROUP BY worker`

/** Reads workers with what these other partitions know of them. Only the jobs of `app` count, if it is given. */
export const withSightings = Effect.fnUntraced(function* <A, E>(
  others: ReadonlyArray<SqlClient>,
  app: string | null,
  read: Effect.Effect<A, E>
): Effect.fn.Return<A, E | SqlError> {
  const sight = (sql: SqlClient) => sql`
    SELECT (SELECT coalesce(json_agg(to_json(w)), '[]')::text FROM (TABLE pinwork.seen_workers) w) AS workers,
           (SELECT coalesce(json_agg(to_json(h)), '[]')::text FROM (${heldHere(sql, app)}) h) AS held`
  const sightings = yield* Effect.forEach(others, (sql) => Effect.map(sight(sql), (rows) => decode(rows)[0]))
  return yield* Effect.provideService(read, Elsewhere, sightings)
})

/** The queries of every worker, and of the leases that each holds. */
export const sighted = (sql: SqlClient, app: string | null): Effect.Effect<{ workers: Fragment; held: Fragment }> =>
  Effect.map(Elsewhere, (elsewhere) => {
    if (elsewhere.length === 0) return { workers: sql`TABLE pinwork.seen_workers`, held: heldHere(sql, app) }
    return {
      workers: sql`
        SELECT DISTINCT ON (id) id, remote, name, host, pid, app, queues, kinds, config_kinds, lease_ms, last_seen_at,
               min(started_at) OVER (PARTITION BY id) AS started_at, stopped_at
        FROM (
          TABLE pinwork.seen_workers UNION ALL
          SELECT w.* FROM unnest(${elsewhere.map(({ workers }) => workers)}::text[]) AS seen,
            json_populate_recordset(NULL::pinwork.seen_workers, seen::json) w
        ) w ORDER BY id, greatest(last_seen_at, stopped_at) DESC`,
      held: sql`
        SELECT id, sum(running) AS running, max(until) AS until, max(renewed_at) AS renewed_at FROM (
          ${heldHere(sql, app)} UNION ALL
          SELECT h.* FROM unnest(${elsewhere.map(({ held }) => held)}::text[]) AS seen,
            json_to_recordset(seen::json) AS h (id uuid, running bigint, until timestamptz, renewed_at timestamptz)
        ) h GROUP BY id`
    }
  })
