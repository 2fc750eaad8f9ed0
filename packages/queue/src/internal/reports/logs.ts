/** Reads what a job's handlers have logged. */
import { Job, NotFound } from "@pinwork/domain"
import type { InApp, LookupError } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { appOf, requireApp } from "../application.ts"
import { checkId } from "../read/jobRows.ts"

const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ logs: Schema.Array(Job.LogLine) })))

/** The lines that one job has kept, oldest first. */
export const selectLogs = Effect.fn("JobQueue.logs")(function* (
  sql: SqlClient,
  id: string,
  options: InApp | undefined
): Effect.fn.Return<ReadonlyArray<Job.LogLine>, LookupError> {
  const app = yield* appOf(options)
  const [job] = decode(
    yield* sql`
      SELECT coalesce(logs, '[]') AS logs FROM pinwork.all_jobs
      WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app}) AND id = ${yield* checkId(id)}`
  )
  if (job !== undefined) return job.logs
  yield* requireApp(sql, app)
  return yield* new NotFound({ resource: "job", name: id })
})
