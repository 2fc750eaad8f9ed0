import { Conflict, Event, InvalidRequest, Name, NotFound, Page } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import * as Arr from "effect/Array"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { EventLog } from "./EventLog.ts"
import * as Checkpoints from "./internal/checkpoints.ts"
import { appIdOf } from "./internal/filter.ts"
import type { ReadError } from "./internal/reader.ts"

/** Whose consumer it is. */
export interface ConsumerOptions {
  /** The application whose events it reads. Without one it reads the whole log, and belongs to none. */
  readonly app?: string | undefined
  /** Whose log it reads, once there are partitions. It is needed only without `app`. */
  readonly partition?: number | undefined
}

type LookupError = InvalidRequest | NotFound | SqlError

const checkKey = InvalidRequest.validate(Schema.Struct({ name: Name, app: Schema.optional(Name) }))
const checkCheckpoint = InvalidRequest.validate(Event.Checkpoint)
const checkList = InvalidRequest.validate(
  Schema.Struct({
    app: Schema.optional(Name),
    limit: Schema.optional(Page.Limit),
    cursor: Schema.optional(Event.Position)
  })
)

const notFound = (name: string): NotFound => new NotFound({ resource: "consumer", name })

/** Named readers of the log, each with a saved position. */
export class Consumers extends Context.Service<
  Consumers,
  {
    get(name: string, options?: ConsumerOptions): Effect.Effect<Event.Consumer, LookupError>
    /** Saves a position, in the caller's transaction. A consumer that does not exist is taken to be at "0". */
    put(
      name: string,
      checkpoint: Event.Checkpoint,
      options?: ConsumerOptions
    ): Effect.Effect<Event.Consumer, Conflict | LookupError>
    remove(name: string, options?: ConsumerOptions): Effect.Effect<void, LookupError>
    /** A page of an application's consumers, or of everyone's, oldest first. */
    list(query?: ConsumerOptions & Page.Query): Effect.Effect<Page.Page<Event.Consumer>, LookupError>
    /**
     * Hands each page of events to `handler`, in a transaction that also saves the position. So its writes to this
     * database happen exactly once, however many copies run. It ends only by failing, and the next run goes on from
     * the last commit. The query's `after` is where a new consumer starts.
     */
    run<E, R>(
      name: string,
      handler: (events: Arr.NonEmptyReadonlyArray<Event.Event>) => Effect.Effect<unknown, E, R>,
      query?: Event.Query
    ): Effect.Effect<never, E | ReadError, R>
  }
>()("pinwork/events/Consumers") {
  static readonly layer: Layer.Layer<Consumers, never, SqlClient> = Layer.effect(
    Consumers,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const log = yield* EventLog

      const keyOf = Effect.fnUntraced(function* (name: string, options: ConsumerOptions | undefined) {
        const { app } = yield* checkKey({ name, app: options?.app })
        return { name, appId: yield* appIdOf(sql, app) }
      })

      const find = Effect.fnUntraced(function* (key: Checkpoints.Key) {
        return (yield* Checkpoints.find(sql, key)) ?? (yield* notFound(key.name))
      })

      const get = Effect.fn("Consumers.get")(function* (name: string, options?: ConsumerOptions) {
        const saved = yield* find(yield* keyOf(name, options))
        return Checkpoints.withLag(saved, yield* log.head)
      })

      const put = Effect.fn("Consumers.put")(function* (
        name: string,
        given: Event.Checkpoint,
        options?: ConsumerOptions
      ) {
        const { position, expect } = yield* checkCheckpoint(given)
        const key = yield* keyOf(name, options)
        const head = yield* log.head
        if (BigInt(position) > BigInt(head))
          return yield* InvalidRequest.at("/position", `The log ends at position ${head}`)
        const saved = yield* Checkpoints.save(sql, key, position, expect)
        if (saved !== undefined) return Checkpoints.withLag(saved, head)
        return yield* new Conflict({
          message: `Consumer "${name}" is not at position ${expect}. Read it again, then retry`
        })
      })

      const remove = Effect.fn("Consumers.remove")(function* (name: string, options?: ConsumerOptions) {
        if (!(yield* Checkpoints.remove(sql, yield* keyOf(name, options)))) return yield* notFound(name)
      })

      const list = Effect.fn("Consumers.list")(function* (query: ConsumerOptions & Page.Query = {}) {
        const { app, cursor = "0", limit = Page.defaultLimit } = yield* checkList(query)
        const found = yield* Checkpoints.list(sql, yield* appIdOf(sql, app), cursor, limit + 1)
        const head = yield* log.head
        const next = found.length > limit ? (found[limit - 1]?.id ?? null) : null
        return { items: found.slice(0, limit).map((saved) => Checkpoints.withLag(saved, head)), next }
      })

      const run = Effect.fnUntraced(function* <E, R>(
        name: string,
        handler: (events: Arr.NonEmptyReadonlyArray<Event.Event>) => Effect.Effect<unknown, E, R>,
        query: Event.Query = {}
      ) {
        const key = yield* keyOf(name, query)
        if ((yield* Checkpoints.find(sql, key)) === undefined) {
          // Just before the first event of interest, which also checks `after` and says what "now" is.
          const {
            items: [first],
            next
          } = yield* log.read({ ...query, limit: 1 })
          yield* Checkpoints.create(sql, key, first === undefined ? next : String(BigInt(first.id) - 1n))
        }

        // Moving the position comes first: it locks the row, so another copy waits there and then finds it moved.
        const consume = Effect.fnUntraced(function* (from: Event.Position, { items, next }: Event.Page) {
          const won = yield* Checkpoints.advance(sql, key, from, next)
          if (won && Arr.isReadonlyArrayNonEmpty(items)) yield* handler(items)
          return won
        }, sql.withTransaction)

        const untilOvertaken = Effect.gen(function* () {
          let { position } = yield* find(key)
          const pages = yield* log.follow({ ...query, after: position })
          yield* Stream.runForEachWhile(pages, (page) => {
            const from = position
            position = page.next
            return page.next === from ? Effect.succeed(true) : consume(from, page)
          })
        })
        return yield* Effect.forever(untilOvertaken)
      })

      return Consumers.of({ get, put, remove, list, run })
    })
  ).pipe(Layer.provide(EventLog.layer))
}
