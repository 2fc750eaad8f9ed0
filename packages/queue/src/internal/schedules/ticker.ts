/** The loop that fires schedules. Any number of processes may run it. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { Issue } from "@pinwork/domain"
import { Database } from "@pinwork/postgres"
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { every } from "../upkeep/every.ts"
import { markPresent, presenceInterval } from "../upkeep/presence.ts"
import { nextTick } from "./cron.ts"
import { Enqueuer } from "../enqueue/Enqueuer.ts"

const decodeDue = Schema.decodeUnknownSync(
  Schema.Array(
    Schema.Struct({
      app_id: Schema.Int,
      app: Schema.String,
      name: Schema.String,
      cron: Schema.String,
      time_zone: Schema.String,
      data: Schema.String,
      settings: Schema.String,
      queue: Schema.String,
      config: Schema.NullOr(Schema.String),
      now: Schema.Date
    })
  )
)

/** Another process, with a newer list of time zones, may be able to read what this one cannot. */
const unreadableRetryMs = 60_000

/** Only this is the schedule's own fault. After any other failure of the database its tick is tried again. */
const isBadData = ({ reason: { cause } }: SqlError): boolean =>
  Predicate.hasProperty(cause, "code") && /^2[23]/.test(String(cause.code))

/** Fires the schedule that has been due longest, and says whether there was one. */
const fireOne = Effect.gen(function* () {
  const sql = yield* ownSql
  const enqueuer = yield* Enqueuer

  // Skipping an application that is being deleted keeps this from deadlocking with the deletion.
  const [due] = decodeDue(
    yield* sql`
      SELECT s.app_id, a.name AS app, s.name, cron, time_zone, settings::text, now(),
             coalesce(job #> '{payload, data}', '{}')::text AS data,
             coalesce(settings ->> 'queue', '') AS queue, settings ->> 'config' AS config
      FROM pinwork.schedules s JOIN pinwork.applications a ON a.id = s.app_id
      WHERE next_run_at <= now() ORDER BY next_run_at LIMIT 1
      FOR KEY SHARE OF a SKIP LOCKED FOR UPDATE OF s SKIP LOCKED`
  )
  if (due === undefined) return false

  // Counting from now, and not from the tick that was due, makes missed ticks fire once.
  const next = nextTick(due.cron, due.time_zone, due.now)
  const checked = { json: due.settings, settings: { queue: due.queue, config: due.config ?? undefined } }
  const request = { data: due.data, size: Buffer.byteLength(due.data), checked }
  const error = yield* Effect.fromResult(next).pipe(
    Effect.andThen(sql.withTransaction(enqueuer.many(due.app, [request]))),
    Effect.as(null),
    Effect.catchTags({
      InvalidRequest: ({ message }) => Effect.succeed(message),
      NotFound: ({ message }) => Effect.succeed(message),
      SqlError: (error) => (isBadData(error) ? Effect.succeed(Database.explain(error)) : Effect.fail(error))
    })
  )
  if (error !== null)
    yield* Effect.logWarning(Issue.printable(`Schedule ${due.app}/${due.name} enqueued nothing: ${error}`))

  yield* sql`
    UPDATE pinwork.schedules
    SET next_run_at = ${Result.getOrElse(next, () => new Date(due.now.getTime() + unreadableRetryMs))},
        last_run_at = now(), last_error = ${error}
    WHERE app_id = ${due.app_id} AND name = ${due.name}`
  return true
})

/** Fires every schedule that is due, each in a transaction of its own, so that a bad one stops no other. */
export const fireDue: Effect.Effect<void, SqlError, SqlClient | Enqueuer> = Effect.gen(function* () {
  const sql = yield* ownSql
  const due = yield* sql`SELECT FROM pinwork.schedules WHERE next_run_at <= now() LIMIT 1`
  if (due.length > 0) yield* Effect.repeat(sql.withTransaction(fireOne), { while: (fired) => fired })
})

/** Looks twice a second, which is often enough for a schedule with seconds. */
export const layer: Layer.Layer<never, never, SqlClient | PgClient> = Layer.effectDiscard(
  Effect.andThen(
    every("500 millis", "fire schedules", fireDue),
    every(presenceInterval, "note maintenance", markPresent)
  )
).pipe(Layer.provide(Enqueuer.layer))
