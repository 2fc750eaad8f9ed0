/** The loops that judge canaries and clear up after them. Any number of processes may run them. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import { Refs } from "@pinwork/store"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { wake } from "../topics.ts"
import { inBatches, pruneBatch } from "../upkeep/chores.ts"
import { every } from "../upkeep/every.ts"
import { type CanaryRow, selectCanaries } from "./canaryRows.ts"
import { makeChanges } from "./changes.ts"
import * as Words from "./describe.ts"
import { judge } from "./judge.ts"

/** How long a canary is kept after its end, and with it both of its configs. */
const retention = "90 days"

const decodeExample = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ jobId: Schema.NullOr(Schema.String), undecodable: Schema.NullOr(Schema.Boolean) })])
)
const decodeIds = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ id: Schema.String })))
const decodeBatch = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ more: Schema.Boolean, queues: Schema.Array(Schema.String) })])
)

/** Judges a canary again under its ref's lock, so that of all who saw the need for a change, one makes it. */
const change = Effect.fnUntraced(function* ({ id, app, ref }: CanaryRow) {
  const sql = yield* ownSql
  const { lock, end, promote } = yield* makeChanges
  // A ref that someone holds must not keep other canaries waiting, nor may this process keep the ref if it freezes.
  yield* sql`
    SELECT set_config('lock_timeout', '100ms', true), set_config('idle_in_transaction_session_timeout', '5s', true)`
  yield* lock(app, ref)
  const [row] = yield* selectCanaries(
    sql,
    sql`SELECT id FROM pinwork.ref_canaries WHERE id = ${id} AND state = 'running'`
  )
  if (row === undefined) return

  switch (judge(row)) {
    case "markMet":
      return yield* sql`UPDATE pinwork.ref_canaries SET step_met_at = statement_timestamp() WHERE id = ${id}`
    case "advance":
      return yield* sql`SELECT pinwork.advance_canary(${id})`
    case "promote":
      return yield* Effect.catchTag(promote(row, Words.passed(row)), ["InvalidRequest", "NotFound"], Effect.die)
    case "expire":
      return yield* end(row, "rolled-back", Words.expired(row))
    case "reject": {
      const [example] = decodeExample(
        yield* sql`SELECT job_id AS "jobId", undecodable FROM pinwork.failed_example(${id}, ${row.candidate})`
      )
      return yield* end(row, "rolled-back", Words.rejected(row, example))
    }
    // Taking the lock has aborted a canary whose ref had moved.
    case "abort":
    case "wait":
  }
})

/** Judges every running canary, with no lock, and changes those that need it. */
export const judgeCanaries: Effect.Effect<void, SqlError, SqlClient | Hints | Refs> = Effect.gen(function* () {
  const sql = yield* ownSql
  const running = yield* selectCanaries(sql, sql`SELECT id FROM pinwork.ref_canaries WHERE state = 'running'`)
  const { wait: _, reject = [], ...others } = Arr.groupBy(running, (row): string => judge(row))
  // Rollbacks go first, and a canary that cannot be changed holds up no other.
  const exits = yield* Effect.forEach([...reject, ...Object.values(others).flat()], (row) =>
    sql.withTransaction(change(row)).pipe(
      Effect.catchReason("SqlError", "LockTimeoutError", () => Effect.void),
      Effect.exit
    )
  )
  if (running.length > 0) yield* sql`SELECT pinwork.fold_canary_tallies()`
  yield* Exit.asVoidAll(exits)
})

/** Takes back the jobs that are left on withdrawn candidates, a small transaction at a time. */
export const takeBackJobs: Effect.Effect<void, SqlError, SqlClient | Hints> = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints
  for (const { id } of decodeIds(yield* sql`SELECT id::text FROM pinwork.canaries_to_take_back() AS id`)) {
    yield* sql`SELECT * FROM pinwork.take_back_batch(${id})`.pipe(
      Effect.map((rows) => decodeBatch(rows)[0]),
      Effect.tap(({ queues }) => wake(hints, queues)),
      Effect.repeat({ while: ({ more }) => more })
    )
  }
})

/** Removes what ended canaries counted with, and old canaries that no job could still be taken back by. */
export const pruneCanaries: Effect.Effect<void, SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  for (const table of [sql`pinwork.canary_tallies`, sql`pinwork.canary_subjects`]) {
    yield* inBatches(sql`
      DELETE FROM ${table} WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM ${table}
        WHERE canary_id < (SELECT coalesce(min(id), 9223372036854775807) FROM pinwork.ref_canaries WHERE state = 'running')
        LIMIT ${pruneBatch} FOR UPDATE SKIP LOCKED
      ))
      RETURNING 1`)
  }
  yield* inBatches(sql`
    DELETE FROM pinwork.ref_canaries WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM pinwork.ref_canaries c
      WHERE ended_at < now() - ${retention}::interval
        AND NOT EXISTS (SELECT FROM pinwork.jobs WHERE canary_id = c.id AND on_candidate)
        AND NOT EXISTS (SELECT FROM pinwork.finished_jobs WHERE canary_id = c.id AND on_candidate AND state <> 'completed')
      LIMIT ${pruneBatch} FOR UPDATE SKIP LOCKED
    ))
    RETURNING 1`)
})

/** Taking back many jobs has a loop of its own, so that it delays no judgement. */
export const layer: Layer.Layer<never, never, SqlClient | PgClient> = Layer.effectDiscard(
  Effect.all([
    every("500 millis", "judge canaries", judgeCanaries),
    every("500 millis", "take jobs back from canaries", takeBackJobs),
    every("1 minute", "prune canaries", pruneCanaries)
  ])
).pipe(Layer.provide([Hints.layer, Refs.layer]))
