/** Lists jobs. */
import { InvalidRequest, Job, Page } from "@pinwork/domain"
import type { InApp, LookupError } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { requireApp } from "../application.ts"
import { columns, JobRow } from "../read/jobRows.ts"
import { filterOf } from "./filter.ts"

/** Which jobs to list, and which page of them. */
export interface Query extends InApp, Job.Filter, Page.Query {}

const checkQuery = InvalidRequest.validate(Schema.Struct({ ...Job.Filter.fields, ...Page.Query.fields }))
const isCursor = Schema.is(Job.JobId)
const decode = Schema.decodeUnknownSync(Schema.Array(JobRow))

/** A list by these alone has no empty page before its last, which release 1's callers may rely on. */
const filling = new Set(["state", "kind", "queue"])

/** One page of the jobs of an application, or with null of all, newest first. */
export const selectJobs = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string | null,
  query: Query = {}
): Effect.fn.Return<Page.Page<Job.Job>, LookupError> {
  const { cursor = null, limit = Page.defaultLimit, ...filter } = yield* checkQuery(query)
  if (cursor !== null && !isCursor(cursor)) return yield* InvalidRequest.at("/cursor", 'Expected the "next" of a page')
  const bounded = Object.entries(filter).some(([field, value]) => value !== undefined && !filling.has(field))

  // A page with no jobs is one row of nulls, which carries `next`.
  const rows = yield* sql<{ readonly id: string | null; readonly next: string | null }>`
    SELECT ${columns(sql)}, page.next::text
    FROM pinwork.page_of_jobs(${app}, ${yield* filterOf(sql, app, filter)}, ${cursor}, ${limit}, ${bounded}) page
    LEFT JOIN LATERAL (
      SELECT job.* FROM unnest(page.app_ids, page.ids) AS found (app_id, id),
        LATERAL (SELECT * FROM pinwork.all_jobs WHERE app_id = found.app_id AND id = found.id LIMIT 1) job
    ) j ON true
    ORDER BY j.id DESC`
  const items = decode(rows.filter(({ id }) => id !== null))
  if (items.length === 0 && app !== null) yield* requireApp(sql, app)
  return { items, next: rows[0]?.next ?? null }
})
