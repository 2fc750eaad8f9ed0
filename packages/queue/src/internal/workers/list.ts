/** Reads who is working. */
import { InvalidRequest, NotFound, Page, WorkerInfo } from "@pinwork/domain"
import type { LookupError } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { Fragment } from "effect/sql/Statement"
import { appOf, requireApp } from "../application.ts"
import { sighted } from "./sightings.ts"

/** Whose workers to see. */
export interface View {
  /** Shows only the workers and queues that serve this application, and counts only its jobs. Default: all. */
  readonly app?: string | undefined
}

/** Which workers to list, and which page of them. */
export interface Query extends View, WorkerInfo.Filter, Page.Query {}

const checkQuery = InvalidRequest.validate(Schema.Struct({ ...WorkerInfo.Filter.fields, ...Page.Query.fields }))
const isId = Schema.is(WorkerInfo.Id)

const decode = Schema.decodeUnknownSync(
  Schema.Array(
    Schema.Struct({
      ...WorkerInfo.WorkerInfo.fields,
      startedAt: Schema.DateTimeUtcFromDate,
      lastSeenAt: Schema.DateTimeUtcFromDate
    })
  )
)

const pageBytes = 4 * 1024 * 1024

/**
 * The workers that an application may see, or with null all of them. A busy worker over HTTP need not poll, so the leases
 * that it renews count as signs of life too.
 */
const visible = (sql: SqlClient, app: string | null): Effect.Effect<Fragment> =>
  Effect.map(
    sighted(sql, app),
    ({ workers, held }) => sql`(
  WITH own AS (
    SELECT id, created_at FROM pinwork.applications WHERE name = ${app}
  ), own_queues AS (
    SELECT queue FROM pinwork.job_tallies WHERE app_id = (SELECT id FROM own) GROUP BY queue HAVING sum(jobs) > 0
  )
  SELECT id, remote, name, host, pid, app, kinds AS versions, config_kinds, coalesce(running, 0)::integer AS running,
         started_at AS "startedAt", greatest(last_seen_at, renewed_at) AS "lastSeenAt",
         CASE
           WHEN stopped_at IS NOT NULL THEN 'stopped'
           WHEN greatest(last_seen_at + pinwork.milliseconds(lease_ms), until) > now() THEN 'live'
           ELSE 'lost'
         END AS state,
         CASE
           WHEN ${app}::text IS NULL THEN queues
           -- An application that was deleted may have had the same name.
           WHEN app = ${app} AND last_seen_at >= (SELECT created_at FROM own) THEN queues
           WHEN app IS NULL THEN ARRAY(SELECT queue FROM unnest(queues) AS queue WHERE queue IN (TABLE own_queues))
         END AS queues
  FROM (${workers}) workers LEFT JOIN (${held}) held USING (id)
) w`
  )

const kinds = (sql: SqlClient): Fragment => sql`ARRAY(SELECT jsonb_object_keys(versions) ORDER BY 1) AS kinds`

const viewOf = (sql: SqlClient, view: View): Effect.Effect<string | null, LookupError> =>
  view.app === undefined ? Effect.succeed(null) : Effect.tap(appOf(view), (app) => requireApp(sql, app))

/** What `pinwork.lease_jobs` asks of a worker, for one job. */
const mayTake = Effect.fnUntraced(function* (sql: SqlClient, id: string, view: View) {
  const app = yield* appOf(view)
  const [job] = yield* sql<Readonly<Record<string, string | number | null>>>`
    SELECT j.queue, j.kind, j.version, c.kind AS config_kind, c.version AS config_version
    FROM pinwork.all_jobs j LEFT JOIN pinwork.configs c ON c.id = j.config_id
    WHERE j.app_id = (SELECT id FROM pinwork.applications WHERE name = ${app}) AND j.id = ${id}`
  if (job === undefined) return yield* new NotFound({ resource: "job", name: id })
  const { queue, kind, version, config_kind: configKind, config_version: configVersion } = job
  return sql`
    ${queue} = ANY (queues) AND coalesce(app, ${app}) = ${app} AND (versions -> ${kind}::text)::integer >= ${version}
    AND (${configKind}::text IS NULL OR config_kinds IS NULL OR (config_kinds -> ${configKind}::text)::integer >= ${configVersion})`
})

/** One page of workers. Its cursor holds the last one's start, in microseconds, and its id. */
export const selectWorkers = Effect.fnUntraced(function* (
  sql: SqlClient,
  query: Query
): Effect.fn.Return<Page.Page<WorkerInfo.WorkerInfo>, LookupError> {
  const { state = "live", queue = null, job, cursor, limit = Page.defaultLimit } = yield* checkQuery(query)
  const [, micros = null, id = null] = /^(\d{1,16})\.(.*)$/.exec(cursor ?? "") ?? []
  if (cursor !== undefined && !isId(id)) return yield* InvalidRequest.at("/cursor", 'Expected the "next" of a page')

  const rows = yield* sql<{ readonly next: string | null }>`
    SELECT *, ${kinds(sql)} FROM (
      SELECT w.*, micros, CASE WHEN lead(id) OVER newest IS NOT NULL THEN micros || '.' || id END AS next,
             sum(bytes) OVER newest - bytes AS bytes_before
      FROM ${yield* visible(sql, yield* viewOf(sql, query))}, LATERAL (
        SELECT (extract(epoch FROM "startedAt") * 1e6)::bigint AS micros, octet_length(concat(versions, versions, queues)) AS bytes
      ) measures
      WHERE queues <> '{}' AND state = ${state} AND (${queue}::text IS NULL OR ${queue} = ANY (queues))
        AND (${id}::uuid IS NULL OR (micros, id) < (${micros}::bigint, ${id}::uuid))
        AND ${job === undefined ? sql`true` : yield* mayTake(sql, job, query)}
      WINDOW newest AS (ORDER BY micros DESC, id DESC) ORDER BY micros DESC, id DESC LIMIT ${limit}
    ) page
    WHERE bytes_before < ${pageBytes} ORDER BY micros DESC, id DESC`
  return { items: decode(rows), next: rows.at(-1)?.next ?? null }
})

/** One worker, if there is one by that id in the view. */
export const selectWorker = Effect.fnUntraced(function* (
  sql: SqlClient,
  id: string,
  view: View
): Effect.fn.Return<WorkerInfo.WorkerInfo | undefined, LookupError> {
  const app = yield* viewOf(sql, view)
  return decode(
    yield* sql`SELECT *, ${kinds(sql)} FROM ${yield* visible(sql, app)} WHERE id = ${id} AND queues <> '{}'`
  )[0]
})
