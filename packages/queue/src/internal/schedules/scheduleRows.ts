/** Reads and writes the rows of schedules. */
import { Address, JobSchedule, NotFound, type Page } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { InApp, LookupError } from "@pinwork/store"
import { appOf, requireApp } from "../application.ts"
import { pageByName } from "../read/byName.ts"
import { nextTick } from "./cron.ts"
import type { Prepared } from "../enqueue/requests.ts"

const Time = Schema.DateTimeUtcFromDate

const decode = Schema.decodeUnknownSync(
  Schema.Struct({
    ...JobSchedule.JobSchedule.fields,
    nextRunAt: Time,
    lastRunAt: Schema.NullOr(Time),
    createdAt: Time,
    updatedAt: Time
  })
)

const decodeHeld = Schema.decodeUnknownSync(
  Schema.Tuple([
    Schema.Struct({ app_id: Schema.NullOr(Schema.Int), config_id: Schema.NullOr(Schema.BigInt), now: Schema.Date })
  ])
)
const decodeWritten = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ created: Schema.Boolean })))

const ofApp = (sql: SqlClient, app: string) => sql`app_id = (SELECT id FROM pinwork.applications WHERE name = ${app})`

const columns = (sql: SqlClient, app: string) => sql`
  name, ${app}::text AS app, cron, time_zone AS "timeZone", job, next_run_at AS "nextRunAt", last_run_at AS "lastRunAt",
  last_error AS "lastError", created_at AS "createdAt", updated_at AS "updatedAt"`

const missing = (sql: SqlClient, app: string, name: string) =>
  Effect.andThen(requireApp(sql, app), Effect.fail(new NotFound({ resource: "schedule", name })))

/** One schedule. */
export const selectSchedule = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string,
  name: string
): Effect.fn.Return<JobSchedule.JobSchedule, LookupError> {
  const [row] =
    yield* sql`SELECT ${columns(sql, app)} FROM pinwork.schedules WHERE ${ofApp(sql, app)} AND name = ${name}`
  return row === undefined ? yield* missing(sql, app, name) : decode(row)
})

/** One page of schedules, which ends early after about 4 MiB. It is measured row by row, so none beyond it is read. */
export const selectSchedules = Effect.fnUntraced(function* (
  sql: SqlClient,
  query: InApp & Page.Query = {}
): Effect.fn.Return<Page.Page<JobSchedule.JobSchedule>, LookupError> {
  const app = yield* appOf(query)
  yield* requireApp(sql, app)
  const select = (after: string, limit: number) => sql<{ readonly more: boolean }>`
    WITH RECURSIVE page (last, place, bytes) AS (
      SELECT ${after}::text COLLATE "C", 0, 0
      UNION ALL
      SELECT next.name, place + 1, bytes + octet_length(next.job::text) FROM page, LATERAL (
        SELECT name, job FROM pinwork.schedules WHERE ${ofApp(sql, app)} AND name > page.last ORDER BY name LIMIT 1
      ) next
      WHERE place < ${limit} AND bytes < 4 * 1024 * 1024
    ), ending AS (
      SELECT last, EXISTS (SELECT FROM pinwork.schedules WHERE ${ofApp(sql, app)} AND name > last) AS more
      FROM (SELECT last FROM page ORDER BY place DESC LIMIT 1) final
    )
    SELECT ${columns(sql, app)}, (SELECT more FROM ending) FROM pinwork.schedules
    WHERE ${ofApp(sql, app)} AND name > ${after} AND name <= (SELECT last FROM ending) ORDER BY name`
  return yield* pageByName(query, select, decode)
})

/** A schedule to save. */
export interface Draft extends Required<JobSchedule.Request> {
  readonly app: string
  readonly name: string
  readonly prepared: Prepared
}

/** Saves a schedule, and says whether it is new. Unless its times change it keeps its next tick, even a missed one. */
export const upsertSchedule = Effect.fnUntraced(function* (
  sql: SqlClient,
  { app, name, cron, timeZone, job, prepared }: Draft
): Effect.fn.Return<boolean, LookupError> {
  const config = job.config ?? null
  const [{ app_id, config_id, now }] = decodeHeld(
    yield* sql`
      SELECT held.id AS app_id, now(),
             (SELECT id FROM pinwork.configs WHERE id = pinwork.find_config(held.id, ${config}) FOR KEY SHARE) AS config_id
      FROM pinwork.hold_application(${app}) AS held (id)`
  )
  const next = yield* Effect.fromResult(nextTick(cron, timeZone, now))
  if (app_id === null) return yield* new NotFound({ resource: "application", name: app })
  if (config !== null && config_id === null) {
    return yield* new NotFound({ resource: Address.is(config) ? "config" : "ref", name: config })
  }

  const [written] = decodeWritten(
    yield* sql`
      INSERT INTO pinwork.schedules AS old (app_id, name, cron, time_zone, job, settings, config_id, next_run_at)
      VALUES (${app_id}, ${name}, ${cron}, ${timeZone}, ${JSON.stringify(job)}, ${prepared.checked.json},
              ${Address.is(config) ? config_id : null}, ${next})
      ON CONFLICT (app_id, name) DO UPDATE
      SET cron = excluded.cron, time_zone = excluded.time_zone, job = excluded.job, settings = excluded.settings,
          config_id = excluded.config_id, last_error = NULL, updated_at = excluded.updated_at,
          next_run_at = CASE WHEN (old.cron, old.time_zone) = (excluded.cron, excluded.time_zone)
                             THEN old.next_run_at ELSE excluded.next_run_at END
      WHERE (old.cron, old.time_zone, old.job, old.settings)
         <> (excluded.cron, excluded.time_zone, excluded.job, excluded.settings)
      RETURNING xmax = 0 AS created`
  )
  if (written === undefined) return false
  const type = written.created ? "schedule.created" : "schedule.updated"
  const data = JSON.stringify({ cron, timeZone, kind: job.payload.kind })
  yield* sql`SELECT pinwork.append_events(${app_id}, ${app}, ${yield* Actor}, ${[type]}, ${[name]}, ARRAY[${data}::jsonb])`
  return written.created
})

/** Removes a schedule. */
export const deleteSchedule = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string,
  name: string
): Effect.fn.Return<void, LookupError> {
  const removed = yield* sql`
    WITH removed AS (
      DELETE FROM pinwork.schedules WHERE app_id = (SELECT pinwork.hold_application(${app})) AND name = ${name} RETURNING app_id
    )
    SELECT pinwork.append_events(app_id, ${app}, ${yield* Actor}, '{schedule.deleted}', ${[name]}, '{"{}"}') FROM removed`
  if (removed.length === 0) return yield* missing(sql, app, name)
})
