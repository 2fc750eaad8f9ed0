/** Reads the jobs that a job depends on. */
import { Conflict, InvalidRequest, Job, Page } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { columns, JobRow } from "../../read/jobRows.ts"

const checkQuery = InvalidRequest.validate(Page.Query)
const isCursor = Schema.is(Job.JobId)
const decodeJobs = Schema.decodeUnknownSync(Schema.Array(JobRow))
const decodePage = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ ids: Schema.Array(Schema.String), more: Schema.Boolean })])
)

const goneFrom = (id: string, gone: string): Conflict =>
  new Conflict({ message: `Job ${id} depends on job ${gone}, which has been pruned or erased. Enqueue the work anew` })

/** One page, oldest first. A page that would lack a job fails, so that nobody gathers part of the results unawares. */
export const selectDependencies = Effect.fnUntraced(function* (
  sql: SqlClient,
  { appId, id }: { readonly appId: number; readonly id: string },
  query: Page.Query = {}
): Effect.fn.Return<Page.Page<Job.Job>, InvalidRequest | Conflict | SqlError> {
  const { cursor = "0", limit = Page.defaultLimit } = yield* checkQuery(query)
  if (!isCursor(cursor)) return yield* InvalidRequest.at("/cursor", 'Expected the "next" of a page')

  const [{ ids, more }] = decodePage(
    yield* sql`SELECT * FROM pinwork.list_dependencies(${appId}, ${id}, ${cursor}, ${limit})`
  )
  const items = decodeJobs(
    yield* sql`
      SELECT ${columns(sql)} FROM unnest(${`{${ids.join()}}`}::bigint[]) AS named,
             LATERAL (SELECT * FROM pinwork.all_jobs WHERE app_id = ${appId} AND id = named LIMIT 1) j
      ORDER BY j.id`
  )
  const gone = ids.find((named, index) => items[index]?.id !== named)
  if (gone === undefined) return { items, next: more ? (ids.at(-1) ?? null) : null }
  return yield* goneFrom(id, gone)
})

/** Fails if one of a job's dependencies has been pruned or erased. */
export const requireDependencies = (sql: SqlClient, { app, id }: Job.Job): Effect.Effect<void, Conflict | SqlError> =>
  Effect.flatMap(
    sql<{ readonly gone: string }>`
      SELECT dependency_id::text AS gone FROM pinwork.job_dependencies
      WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app}) AND job_id = ${id} AND ending = 'gone' LIMIT 1`,
    ([first]) => (first === undefined ? Effect.void : goneFrom(id, first.gone))
  )
