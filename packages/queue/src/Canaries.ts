import type { PgClient } from "@effect/sql-pg/PgClient"
import { Canary, Conflict, InvalidRequest, type Page, prefixError, type RefMoved, Sum } from "@pinwork/domain"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import {
  ConfigStore,
  Idempotency,
  type InApp,
  type LookupError,
  type PageInApp,
  type PutError,
  Refs
} from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import { appOf } from "./internal/application.ts"
import { makeChanges } from "./internal/canaries/changes.ts"
import { byHand, describe } from "./internal/canaries/describe.ts"
import * as Reads from "./internal/canaries/reads.ts"
import { makeStart, planOf } from "./internal/canaries/start.ts"
import type { WriteOptions } from "./internal/enqueue/methods.ts"

/** Where a canary is to run, and how. */
export interface StartOptions extends WriteOptions, Canary.Options {}

/** Which canary to end, and why. */
export interface EndOptions extends WriteOptions, Canary.EndRequest {}

type Started<E = never> = Effect.Effect<Canary.Canary, E | LookupError | Conflict | RefMoved>
type Ended = Effect.Effect<Canary.Canary, LookupError | Conflict>

const checkEnd = InvalidRequest.validate(Canary.EndRequest)

/** Tries a config on a share of a ref's work. Maintenance then promotes it, or takes it and its jobs back. */
export class Canaries extends Context.Service<
  Canaries,
  {
    /** Stores a value and starts a canary of it. The ref stays where it is until the promotion. */
    start<S extends Sum.Any>(sum: S, ref: string, value: Sum.Input<S>, options?: StartOptions): Started<PutError>
    /** Starts a canary of a config that is stored. */
    startAddress(ref: string, address: string, options?: StartOptions): Started
    /** Does whichever of the two a request asks for. */
    startRequest(sum: Sum.Any, ref: string, request: Canary.Request, options?: WriteOptions): Started<PutError>
    /** A ref's newest canary, or the one with `id`. */
    get(ref: string, options?: Reads.GetOptions): Effect.Effect<Canary.Canary, LookupError>
    /** A page of a ref's canaries, newest first. */
    list(ref: string, query?: PageInApp): Effect.Effect<Page.Page<Canary.Canary>, LookupError>
    /** Rolls the running canary's candidate out now. */
    promote(ref: string, options?: EndOptions): Ended
    /** Ends the running canary, and takes its jobs back. */
    abort(ref: string, options?: EndOptions): Ended
    /** Tells the running canary, if there is one, how its configs worked for subjects. It gives how many counted. */
    report(ref: string, outcomes: ReadonlyArray<Canary.Outcome>, options?: InApp): Effect.Effect<number, LookupError>
  }
>()("pinwork/queue/Canaries") {
  static readonly layer: Layer.Layer<Canaries, never, SqlClient | PgClient> = Layer.effect(
    Canaries,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const configs = yield* ConfigStore
      const idempotency = yield* Idempotency
      const changes = yield* makeChanges
      const startStored = yield* makeStart

      const get = (ref: string, options?: Reads.GetOptions) => Effect.map(Reads.find(sql, ref, options), describe)

      /** Makes a change in one transaction, once for its idempotency key, and gives the canary as it leaves it. */
      const write = Effect.fnUntraced(function* <E>(
        operation: string,
        ref: string,
        request: unknown,
        options: WriteOptions | undefined,
        change: (app: string) => Effect.Effect<void, E>
      ) {
        const app = yield* appOf(options)
        yield* Reads.checkRef(ref)
        return yield* idempotency.once(
          { app, operation, key: options?.idempotencyKey, request: [ref, request], answer: Canary.Canary },
          sql.withTransaction(Effect.andThen(change(app), get(ref, { app })))
        )
      })

      const start = Effect.fn("Canaries.start")(function* <E>(
        ref: string,
        candidate: unknown,
        store: (app: string) => Effect.Effect<{ readonly address: string }, E>,
        options: StartOptions = {}
      ) {
        const plan = yield* planOf(options)
        return yield* write("canary.start", ref, [candidate, plan], options, (app) =>
          Reads.requireRef(sql, app, ref).pipe(
            Effect.andThen(store(app)),
            Effect.flatMap(({ address }) => startStored(app, ref, address, plan))
          )
        )
      })

      const startAddress = (ref: string, address: string, options?: StartOptions) =>
        start(ref, address, () => Effect.succeed({ address }), options)

      const end = Effect.fn("Canaries.end")(function* (
        state: "promoted" | "aborted",
        ref: string,
        options: EndOptions = {}
      ) {
        const { id, message } = yield* checkEnd(options)
        const change = Effect.fnUntraced(function* (app: string) {
          yield* changes.lock(app, ref)
          const row = yield* Reads.find(sql, ref, { app, id })
          if (row.state !== "running") {
            return yield* new Conflict({
              message: `Canary ${row.id} of ref "${ref}" has ended as ${row.state} already`
            })
          }
          const reason = byHand(state, message)
          yield* state === "promoted" ? changes.promote(row, reason, message) : changes.end(row, state, reason)
        })
        return yield* write(`canary.${state}`, ref, { id, message }, options, change)
      })

      return Canaries.of({
        start: (sum, ref, value, options) =>
          Effect.flatMap(
            Effect.suspend(() => Effect.fromResult(Sum.encode(sum, value))),
            (document) => start(ref, document, (app) => configs.put(sum, value, { app }), options)
          ),
        startAddress,
        startRequest: (sum, ref, { document, address, ...plan }, inApp) => {
          const options = { ...plan, app: inApp?.app, idempotencyKey: inApp?.idempotencyKey }
          if (address !== undefined && document === undefined) return startAddress(ref, address, options)
          if (address !== undefined || document === undefined) {
            return Effect.fail(InvalidRequest.at("", 'Give exactly one of "document" and "address"'))
          }
          const store = (app: string) =>
            Effect.catchTag(
              configs.putDocument(sum, document, { app }),
              ["InvalidDocument", "UnknownKind", "UnknownVersion", "TooLarge"],
              (error) => Effect.fail(prefixError(error, "/document"))
            )
          return start(ref, document, store, options)
        },
        get,
        list: (ref, query) => Reads.list(sql, ref, query),
        promote: (ref, options) => end("promoted", ref, options),
        abort: (ref, options) => end("aborted", ref, options),
        report: (ref, outcomes, options) => Reads.report(sql, ref, outcomes, options)
      })
    })
  ).pipe(Layer.provide([ConfigStore.layer, Refs.layer, Idempotency.layer, Hints.layer]))
}
