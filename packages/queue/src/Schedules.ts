import type { PgClient } from "@effect/sql-pg/PgClient"
import { InvalidRequest, JobSchedule, Name, type Page, prefixError, Sum } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import type { InApp, LookupError } from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Result from "effect/Result"
import type { SqlClient } from "effect/sql/SqlClient"
import { appOf } from "./internal/application.ts"
import { nextTick } from "./internal/schedules/cron.ts"
import * as Requests from "./internal/enqueue/requests.ts"
import { deleteSchedule, selectSchedule, selectSchedules, upsertSchedule } from "./internal/schedules/scheduleRows.ts"
import * as Ticker from "./internal/schedules/ticker.ts"
import { layerDuty, Spread } from "./internal/Spread.ts"

/** When to enqueue what, with the payload in its domain type. */
export interface TypedSchedule<Jobs extends Sum.Any> extends Omit<JobSchedule.Request, "job"> {
  readonly job: Omit<Requests.TypedRequest<Jobs>, "runAt" | "after" | "onDependencyFailure">
}

/** A schedule as it was saved, and whether it is new. */
export interface SavedSchedule {
  readonly schedule: JobSchedule.JobSchedule
  readonly created: boolean
}

/** Every way that saving a schedule can fail. */
export type ScheduleError = Requests.Refusal | LookupError

const checkName = InvalidRequest.validate(Name, "/name")
const checkRequest = InvalidRequest.validate(JobSchedule.Request)

/** A schedule whose job is refused has the faults of its times listed too. */
const withTimeFaults = (refusal: Requests.Refusal, cron: string, timeZone: string): Requests.Refusal => {
  const next = nextTick(cron, timeZone, new Date())
  return Result.isSuccess(next) ? refusal : new InvalidRequest({ issues: [...next.failure.issues, ...refusal.issues] })
}

/** Jobs that are enqueued by the clock: once per tick however many processes run, and once after any downtime. */
export class Schedules extends Context.Service<
  Schedules,
  {
    /** Creates or replaces a schedule. Saving the same one again changes nothing. */
    put<Jobs extends Sum.Any>(
      jobs: Jobs,
      name: string,
      schedule: NoInfer<TypedSchedule<Jobs>>,
      options?: InApp
    ): Effect.Effect<SavedSchedule, ScheduleError>
    /** `put` for a payload that is already a document. */
    putRequest(
      jobs: Sum.Any,
      name: string,
      request: JobSchedule.Request,
      options?: InApp
    ): Effect.Effect<SavedSchedule, ScheduleError>
    get(name: string, options?: InApp): Effect.Effect<JobSchedule.JobSchedule, LookupError>
    /** A page of schedules by name. */
    list(query?: InApp & Page.Query): Effect.Effect<Page.Page<JobSchedule.JobSchedule>, LookupError>
    /** Removes a schedule. Jobs that it has enqueued stay. */
    remove(name: string, options?: InApp): Effect.Effect<void, LookupError>
  }
>()("pinwork/queue/Schedules") {
  static readonly layer: Layer.Layer<Schedules, never, SqlClient> = Layer.effect(
    Schedules,
    Effect.gen(function* () {
      const sql = yield* ownSql

      const putRequest = Effect.fn("Schedules.put")(function* (
        jobs: Sum.Any,
        name: string,
        request: JobSchedule.Request,
        options?: InApp
      ) {
        const app = yield* appOf(options)
        yield* checkName(name)
        if ("after" in request.job)
          return yield* InvalidRequest.at("/job/after", "A schedule's job cannot wait for others")
        const { cron, timeZone = "UTC", job } = yield* checkRequest(request)
        const prepared = yield* Requests.fromDocument(jobs, job).pipe(
          Result.mapError((refusal) => withTimeFaults(Requests.under("/job", refusal), cron, timeZone)),
          Effect.fromResult
        )
        const draft = { app, name, cron, timeZone, job: { ...job, payload: prepared.document }, prepared }
        const created = yield* upsertSchedule(sql, draft)
        return { schedule: yield* selectSchedule(sql, app, name), created }
      }, sql.withTransaction)

      const named = <A>(use: (sql: SqlClient, app: string, name: string) => Effect.Effect<A, LookupError>) =>
        Effect.fnUntraced(function* (name: string, options?: InApp) {
          return yield* use(sql, yield* appOf(options), yield* checkName(name))
        })

      return Schedules.of({
        put: Effect.fnUntraced(function* (jobs, name, { job: { payload, version, ...rest }, ...when }, options) {
          const document = yield* Effect.mapError(Effect.fromResult(Sum.encode(jobs, payload, { version })), (error) =>
            prefixError(error, "/job/payload")
          )
          const given = Record.filter<string, unknown>(rest, Predicate.isNotUndefined)
          return yield* putRequest(jobs, name, { ...when, job: { ...given, payload: document } }, options)
        }),
        putRequest,
        get: named(selectSchedule),
        list: (query) => selectSchedules(sql, query),
        remove: named(deleteSchedule)
      })
    })
  )

  /** Declares schedules in code: saves them by name at start, and fires schedules for as long as the layer lives. */
  static layerDeclared<Jobs extends Sum.Any>(
    jobs: Jobs,
    schedules: { readonly [name: string]: NoInfer<TypedSchedule<Jobs>> },
    options?: InApp
  ): Layer.Layer<never, ScheduleError, SqlClient | PgClient> {
    const saveAll = Effect.gen(function* () {
      // One that is provided may route to partitions.
      const provided = Option.getOrUndefined(yield* Effect.serviceOption(Schedules))
      const { put } =
        (yield* Spread) && provided ? provided : Context.get(yield* Layer.build(Schedules.layer), Schedules)
      for (const [name, schedule] of Object.entries(schedules)) yield* put(jobs, name, schedule, options)
    })
    return Layer.provide(Layer.merge(Ticker.layer, layerDuty("schedules", Ticker.layer)), Layer.effectDiscard(saveAll))
  }
}
