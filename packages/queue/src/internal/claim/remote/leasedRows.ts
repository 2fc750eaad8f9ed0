/**
 * The jobs that a claim gives a remote worker. Most of what a read would select is known of a job that has just started,
 * and decoding it all as a `JobRow` would cost more than the claim itself.
 */
import { type Document, Job } from "@pinwork/domain"
import * as DateTime from "effect/DateTime"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { Fragment } from "effect/sql/Statement"
import { compiledDecoder, DateColumn, JsonColumn } from "../../compiled.ts"
import { JobRow } from "../../read/jobRows.ts"
import type { ClaimOptions } from "../claim.ts"
import type { Pinned } from "../PinnedConfigs.ts"

const Text = Schema.NullOr(Schema.String)

const Leased = Schema.Struct({
  id: Job.JobId,
  appId: Schema.Number,
  app: Schema.String,
  kind: Schema.String,
  version: Schema.Number,
  data: JsonColumn,
  configId: Text,
  priority: Schema.Number,
  attempt: Schema.Number,
  maxAttempts: Schema.Number,
  timeoutMs: Schema.Number,
  key: Text,
  orderKey: Text,
  group: Text,
  runAt: DateColumn,
  createdAt: DateColumn,
  startedAt: DateColumn,
  expiresAt: DateColumn,
  errors: Schema.Unknown,
  progress: JsonColumn,
  onCandidate: Schema.NullOr(Schema.Boolean),
  workflowWeight: Schema.NullOr(Schema.Number)
})

/** A row of `leasedColumns`. */
export type Leased = typeof Leased.Type

/** What to select from a claim. */
export const leasedColumns = (sql: SqlClient): Fragment => sql`
  id::text, app_id AS "appId", app, kind, version, payload AS data, config_id::text AS "configId", priority, attempt,
  max_attempts AS "maxAttempts", timeout_ms AS "timeoutMs", key, order_key AS "orderKey", group_key AS "group",
  run_at AS "runAt", created_at AS "createdAt", started_at AS "startedAt", lease_expires_at AS "expiresAt",
  errors, progress, on_candidate AS "onCandidate", CASE WHEN workflow THEN weight END AS "workflowWeight"`

/** Decodes those rows. */
export const decodeLeased: (rows: unknown) => ReadonlyArray<Leased> = compiledDecoder(Schema.Array(Leased))

const decodeErrors = Schema.decodeUnknownSync(JobRow.fields.errors)

/** The job as a read would give it now, with its payload as the worker wants it. */
export const asJob = (
  row: Leased,
  { queue, worker }: ClaimOptions,
  payload: Document.Document,
  pinned: Pinned | undefined
): Required<Job.Job> => {
  const startedAt = DateTime.fromDateUnsafe(row.startedAt)
  return {
    id: row.id,
    app: row.app,
    queue,
    state: "running",
    payload,
    config: pinned?.address ?? null,
    priority: row.priority,
    attempt: row.attempt,
    maxAttempts: row.maxAttempts,
    timeoutMs: row.timeoutMs,
    key: row.key,
    orderKey: row.orderKey,
    runAt: DateTime.fromDateUnsafe(row.runAt),
    createdAt: DateTime.fromDateUnsafe(row.createdAt),
    updatedAt: startedAt,
    startedAt,
    finishedAt: null,
    errors: row.errors === null ? [] : decodeErrors(row.errors),
    result: null,
    worker: worker ?? null,
    group: row.group,
    progress: row.progress,
    waitingFor: 0,
    waitingForSignal: null
  }
}
