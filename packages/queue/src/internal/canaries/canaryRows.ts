/** Reads canaries, with all that it takes to judge them. */
import { Address, Canary } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"

const Time = Schema.DateTimeUtcFromDate

const Row = Schema.Struct({
  id: Schema.String,
  app: Schema.String,
  ref: Schema.String,
  state: Canary.State,
  rollout: Schema.Int,
  stable: Address.Address,
  candidate: Address.Address,
  steps: Schema.NonEmptyArray(Canary.Step),
  step: Schema.Int,
  message: Schema.NullOr(Schema.String),
  reason: Schema.NullOr(Schema.String),
  createdAt: Time,
  deadlineAt: Time,
  stepStartedAt: Time,
  endedAt: Schema.NullOr(Time),
  /** The database's time. */
  now: Time,
  tallies: Schema.Array(Schema.Struct({ step: Schema.Int, onCandidate: Schema.Boolean, ...Canary.Count.fields })),
  /** Whether the step has been seen to have had its time and its successes. */
  stepMet: Schema.Boolean,
  /** Whether attempts on the candidate that were running then are running still. */
  straggling: Schema.Boolean,
  /** Whether release 1 has moved or deleted the ref. */
  overtaken: Schema.Boolean,
  candidateShape: Schema.String,
  /** A queue whose workers cannot read the candidate. */
  unreadQueue: Schema.NullOr(Schema.String),
  /** How many jobs have failed for good on a withdrawn candidate, and have not been retried. */
  failedJobs: Schema.Int
})

/** A canary as it stands. */
export type CanaryRow = typeof Row.Type

const decode = Schema.decodeUnknownSync(Schema.Array(Row))

/** The canaries whose ids a query gives, newest first. */
export const selectCanaries = (sql: SqlClient, ids: Fragment): Effect.Effect<ReadonlyArray<CanaryRow>, SqlError> =>
  Effect.map(
    sql`
      SELECT c.id::text, c.app, c.ref, c.state, c.rollout, c.stable, c.candidate, c.steps, c.step, c.message, c.reason,
             c.created_at AS "createdAt", c.deadline_at AS "deadlineAt", c.step_started_at AS "stepStartedAt",
             c.ended_at AS "endedAt", statement_timestamp() AS now, c.step_met_at IS NOT NULL AS "stepMet",
             r.tallies, r.straggling, r.overtaken, r.candidate_shape AS "candidateShape",
             r.unread_queue AS "unreadQueue", r.failed_jobs::integer AS "failedJobs"
      FROM pinwork.read_canaries(ARRAY(${ids})) r, LATERAL (SELECT (r.canary).*) c
      ORDER BY c.id DESC`,
    decode
  )

/** The query for the ids of a ref's canaries, to which conditions can be added. */
export const idsOfRef = (sql: SqlClient, app: string, ref: string): Fragment => sql`
  SELECT id FROM pinwork.ref_canaries WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app}) AND ref = ${ref}`
