import {
  Application,
  Document,
  type DocumentError,
  Event,
  InvalidRequest,
  Job,
  Name,
  NotFound,
  Sum
} from "@pinwork/domain"
import { ownSql, retention as retentionOf } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { Actor } from "./Actor.ts"
import { count } from "./internal/counts.ts"
import { numberPending } from "./internal/numbering.ts"
import { throughOutages } from "./internal/outages.ts"
import * as Reader from "./internal/reader.ts"
import * as Retention from "./internal/retention.ts"

/** Where one of your own events belongs. */
export interface AppendOptions {
  /** Default `default`. */
  readonly app?: string | undefined
  /** What the event is about, such as an order's id. */
  readonly subject?: string | undefined
}

const defaultRetention = "30 days"

const checkAppend = InvalidRequest.validate(
  Schema.Struct({ app: Schema.optional(Name), subject: Schema.optional(Job.Key) })
)

/** Every change, in one order that all readers agree on. Reads see what has committed, even inside a transaction. */
export class EventLog extends Context.Service<
  EventLog,
  {
    /** Reads one page. With `waitMs` it waits for an event to come, and holds no connection meanwhile. */
    read(query?: Reader.ReadQuery): Effect.Effect<Event.Page, Reader.ReadError>
    /** Every event from a cursor on, as it comes. Once started, it rides out a database outage. */
    stream(query?: Event.Query): Stream.Stream<Event.Event, Reader.ReadError>
    /**
     * The same page by page, for a reader that keeps its own cursor. The effect checks the query and fixes `now`.
     * The first page comes at once, and a page may be empty but for its `next`.
     */
    follow(query?: Event.Query): Effect.Effect<Stream.Stream<Event.Page, Reader.CursorError>, Reader.ReadError>
    /** The position of the newest event. */
    readonly head: Effect.Effect<Event.Position, SqlError>
    /** Counts recent events by time and type, for a chart. Steps are aligned to the epoch. */
    count(query?: Event.CountQuery): Effect.Effect<Event.Counts, InvalidRequest | NotFound | SqlError>
    /** Logs a value of your own as `custom.<Kind>`, in the caller's transaction. `Event.decode` reads it back. */
    append<S extends Sum.Any>(
      sum: S,
      value: Sum.Input<S>,
      options?: AppendOptions
    ): Effect.Effect<void, DocumentError | InvalidRequest | NotFound | SqlError>
    /** Removes the events that are older than `retention`, 30 days unless given, and counts them. */
    prune(retention?: Duration.Input): Effect.Effect<number, SqlError>
  }
>()("pinwork/events/EventLog") {
  static readonly layer: Layer.Layer<EventLog, never, SqlClient> = Layer.effect(
    EventLog,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const { read, follow, head } = yield* Reader.make(sql)

      const append = Effect.fn("EventLog.append")(function* <S extends Sum.Any>(
        sum: S,
        value: Sum.Input<S>,
        options: AppendOptions = {}
      ) {
        const { app = Application.defaultName, subject = null } = yield* checkAppend(options)
        const document = yield* Effect.fromResult(Sum.encode(sum, value))
        const { text } = yield* Effect.fromResult(Document.canonical(document))
        const appended = yield* sql`
          SELECT pinwork.append_events(
            id, name, ${yield* Actor},
            ARRAY[${Event.customType(document.kind)}], ARRAY[${subject}], ARRAY[${text}::jsonb]
          ) IS NULL
          FROM (SELECT id, name FROM pinwork.applications WHERE name = ${app} FOR KEY SHARE) app`
        if (appended.length === 0) return yield* new NotFound({ resource: "application", name: app })
      })

      return EventLog.of({
        read,
        follow,
        head,
        append,
        count: (query) => count(sql, query),
        stream: (query) =>
          Stream.unwrap(follow(query)).pipe(
            Stream.map((page) => page.items),
            Stream.flattenIterable
          ),
        prune: (retention = defaultRetention) => Retention.prune(sql, retention)
      })
    })
  )

  /** Numbers new events each second, for readers in SQL, and prunes each minute. Any number of processes may run it. */
  static layerMaintenance(options?: {
    readonly retention?: Duration.Input | undefined
  }): Layer.Layer<never, never, SqlClient> {
    const every = (interval: Duration.Input, chore: Effect.Effect<unknown, SqlError>) =>
      throughOutages(chore).pipe(
        Effect.repeat(Schedule.spaced(interval)),
        Effect.withTracerEnabled(false),
        Effect.forkScoped
      )
    return Layer.effectDiscard(
      Effect.gen(function* () {
        const sql = yield* ownSql
        yield* every("1 second", numberPending(sql))
        const retention = retentionOf(sql, "events", options?.retention, defaultRetention)
        yield* every(
          "1 minute",
          Effect.flatMap(retention, (ms) => Retention.prune(sql, ms))
        )
      })
    )
  }
}
