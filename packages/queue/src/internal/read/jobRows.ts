/** Reads jobs. */
import { InvalidRequest, Job, NotFound } from "@pinwork/domain"
import type { InApp, LookupError } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { Fragment } from "effect/sql/Statement"
import { appOf, requireApp } from "../application.ts"

const Time = Schema.DateTimeUtcFromDate

/** A row of `columns`. */
export const JobRow = Schema.Struct({
  ...Job.Job.fields,
  runAt: Time,
  createdAt: Time,
  updatedAt: Time,
  startedAt: Schema.NullOr(Time),
  finishedAt: Schema.NullOr(Time),
  // The one column whose shape Postgres does not enforce. A mangled history must not hide its job, or its page.
  errors: Job.Job.fields.errors.pipe(Schema.catchDecoding(() => Effect.succeedSome([])))
})

/** The columns of a job, from a relation `j` that is shaped like `pinwork.all_jobs`. */
export const columns = (sql: SqlClient): Fragment => sql`
  j.id::text, j.app, j.queue, j.state,
  jsonb_build_object('kind', j.kind, 'version', j.version, 'data', j.payload) AS payload,
  (SELECT address FROM pinwork.configs WHERE id = j.config_id) AS config,
  j.priority, j.attempt, j.max_attempts AS "maxAttempts", j.timeout_ms AS "timeoutMs", j.key, j.order_key AS "orderKey",
  j.run_at AS "runAt", j.created_at AS "createdAt", j.updated_at AS "updatedAt", j.started_at AS "startedAt",
  j.finished_at AS "finishedAt", coalesce(j.errors, '[]') AS errors, j.result, j.worker::text,
  j.group_key AS "group", j.progress, j.waiting_for AS "waitingFor", j.awaited_signal AS "waitingForSignal"`

const decode = Schema.decodeUnknownSync(Schema.Array(JobRow))

/** Checks a job's id. */
export const checkId: (id: string) => Effect.Effect<Job.JobId, InvalidRequest> = InvalidRequest.validate(
  Job.JobId,
  "/id"
)

/** One job. */
export const selectJob = Effect.fnUntraced(function* (
  sql: SqlClient,
  id: string,
  options: InApp | undefined
): Effect.fn.Return<Job.Job, LookupError> {
  const app = yield* appOf(options)
  const [job] = decode(
    yield* sql`
      SELECT ${columns(sql)} FROM pinwork.all_jobs j
      WHERE j.app_id = (SELECT id FROM pinwork.applications WHERE name = ${app}) AND j.id = ${yield* checkId(id)}`
  )
  if (job !== undefined) return job
  yield* requireApp(sql, app)
  return yield* new NotFound({ resource: "job", name: id })
})
