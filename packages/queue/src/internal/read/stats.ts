/** Reads the statistics of queues, at a cost that does not grow with their backlog or their history. */
import { type Page, QueueSettings } from "@pinwork/domain"
import type { LookupError } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { Fragment } from "effect/sql/Statement"
import { appOf, requireApp } from "../application.ts"
import { pageByName } from "./byName.ts"

/** Which queues to list. */
export interface StatsQuery extends Page.Query {
  /** Default: all applications together. */
  readonly app?: string | undefined
}

/** The columns of `QueueSettings`, from `pinwork.queues`. */
export const settingsColumns = (sql: SqlClient): Fragment => sql`
  name, coalesce(paused, false) AS paused, concurrency, concurrency_per_app AS "concurrencyPerApp",
  CASE WHEN rate_limit IS NOT NULL THEN json_build_object('limit', rate_limit, 'perMs', rate_per_ms) END AS rate,
  concurrency_per_group AS "concurrencyPerGroup",
  CASE WHEN group_rate_limit IS NOT NULL THEN json_build_object('limit', group_rate_limit, 'perMs', group_rate_per_ms) END
    AS "ratePerGroup"`

const decode = Schema.decodeUnknownSync(QueueSettings.Stats)

/** One page of queues. */
export const selectStats = Effect.fn("Queues.list")(function* (
  sql: SqlClient,
  query: StatsQuery = {}
): Effect.fn.Return<Page.Page<QueueSettings.Stats>, LookupError> {
  const app = query.app === undefined ? null : yield* appOf(query)
  if (app !== null) yield* requireApp(sql, app)

  const select = (after: string, limit: number) => sql<{ readonly more: boolean }>`
    WITH scope AS (
      SELECT (SELECT id FROM pinwork.applications WHERE name = ${app}) AS app_id, ${app}::text IS NULL AS everyone
    ), counts AS (
      SELECT queue AS name, jsonb_object_agg(state, jobs) AS counts FROM (
        SELECT queue, coalesce(state::text, 'unfinished') AS state, sum(jobs) AS jobs
        FROM pinwork.job_tallies t, scope WHERE everyone OR t.app_id = scope.app_id
        GROUP BY 1, 2 HAVING sum(jobs) > 0
      ) by_state GROUP BY queue
    ), page AS (
      SELECT *, lead(name) OVER (ORDER BY name) IS NOT NULL AS more, coalesce((counts -> 'unfinished')::bigint, 0) AS unfinished
      FROM counts FULL JOIN pinwork.queues USING (name), scope
      WHERE name > ${after} AND (everyone OR counts IS NOT NULL)
      ORDER BY name LIMIT ${limit}
    )
    SELECT ${settingsColumns(sql)}, more, due.oldest AS "oldestDueAgeMs", coalesce(due.kinds, '[]') AS due,
           '{"completed": 0, "failed": 0, "cancelled": 0, "quarantined": 0}'::jsonb || (coalesce(counts, '{}') - 'unfinished')
             || jsonb_build_object('pending', unfinished - running.count, 'running', running.count) AS counts
    FROM page, LATERAL (
      SELECT count(*) FROM pinwork.jobs j
      WHERE stage = 'running' AND queue = page.name AND (everyone OR j.app_id = page.app_id)
    ) running, LATERAL (
      SELECT max(age) AS oldest,
             jsonb_agg(jsonb_build_object('kind', kind, 'version', version, 'oldestDueAgeMs', age) ORDER BY age DESC) AS kinds
      FROM (
        SELECT kind, version, greatest(0, floor(1000 * extract(epoch FROM clock_timestamp() - run_at)))::float8 AS age
        FROM pinwork.oldest_due_jobs(page.name, page.app_id) WHERE unfinished > running.count
      ) ages
    ) due
    ORDER BY name`

  return yield* pageByName(query, select, decode)
})
