import { Address, InvalidRequest, NotFound, type Page, prefixError, RefMoved, Rollout, type Sum } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import type { RowDecodeError } from "@pinwork/postgres"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type * as Stream from "effect/Stream"
import type { PutError } from "./ConfigStore.ts"
import * as App from "./internal/application.ts"
import { ConfigWriter } from "./internal/ConfigWriter.ts"
import * as Documents from "./internal/documents.ts"
import * as Moves from "./internal/moves.ts"
import * as Reads from "./internal/refReads.ts"
import { makeSubjectReader, type ReadOptions } from "./internal/subjects.ts"
import { watch, type WatchError } from "./internal/watch.ts"

/** Where to roll out, from what, and why. */
export interface RolloutOptions extends App.InApp, Rollout.Options {}

/** Where to remove a ref, and at which rollout. */
export interface RemoveOptions extends App.InApp, Pick<Rollout.Options, "expect"> {}

/** A ref's newest rollout, with the domain value that it points to. */
export interface Current<A> extends Rollout.Head {
  readonly value: A
}

type Moved<E> = Effect.Effect<Rollout.Rollout, E | RefMoved | App.LookupError>

const checkOptions = InvalidRequest.validate(Rollout.Options)
const checkAddress = InvalidRequest.validate(Address.Address, "/address")
const checkNumber = InvalidRequest.validate(Rollout.RolloutNumber, "/rollout")
const decodeAddresses = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ address: Address.Address })))

/** Names that point to configs. Every move is a numbered rollout, and `expect` makes it a compare-and-swap. */
export class Refs extends Context.Service<
  Refs,
  {
    /** Stores a value and moves a ref to it, in one transaction. */
    rollout<S extends Sum.Any>(sum: S, ref: string, value: Sum.Input<S>, options?: RolloutOptions): Moved<PutError>
    /** Moves a ref to a config that is stored. */
    rolloutAddress(ref: string, address: string, options?: RolloutOptions): Moved<never>
    /** Moves a ref to the config of one of its earlier rollouts, as a new rollout. Write rules do not apply. */
    rollback(ref: string, number: number, options?: RolloutOptions): Moved<never>
    /** Does whichever of the three a request asks for. */
    rolloutRequest(sum: Sum.Any, ref: string, request: Rollout.Request, options?: App.InApp): Moved<PutError>
    /** A ref with its config, upgraded, in one query. */
    get<S extends Sum.Any>(
      sum: S,
      ref: string,
      options?: ReadOptions
    ): Effect.Effect<Current<Sum.Type<S>>, RowDecodeError | App.LookupError>
    /** A ref with its config as stored. */
    getDocument(ref: string, options?: ReadOptions): Effect.Effect<Rollout.Head, App.LookupError>
    /** The ref's config now, and whenever it changes. It rides out an outage, and passes over a config that does not decode. */
    watch<S extends Sum.Any>(
      sum: S,
      ref: string,
      options?: ReadOptions
    ): Stream.Stream<Current<Sum.Type<S>>, WatchError>
    /** A page of refs by name, each as its newest rollout. */
    list(query?: Reads.PageInApp): Effect.Effect<Page.Page<Rollout.Rollout>, App.LookupError>
    /** A page of a ref's rollouts, newest first. */
    history(ref: string, query?: Reads.PageInApp): Effect.Effect<Page.Page<Rollout.Rollout>, App.LookupError>
    /** Removes a ref with its history. Its numbers go on if it is made again. */
    remove(ref: string, options?: App.InApp & { readonly expect?: undefined }): Effect.Effect<void, App.LookupError>
    /** With `expect`, removes it only if that is its current rollout. */
    remove(ref: string, options?: RemoveOptions): Effect.Effect<void, RefMoved | App.LookupError>
  }
>()("pinwork/store/Refs") {
  static readonly layer: Layer.Layer<Refs, never, SqlClient> = Layer.effect(
    Refs,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const writer = yield* ConfigWriter
      const reader = yield* makeSubjectReader(sql, yield* Reads.makeHeadReader(sql))
      const getDocument = reader.head

      /** `target` finds the config, and holds it. Storing may wait for another writer, so it comes before the lock. */
      const move = Effect.fn("Refs.rollout")(function* <E>(
        ref: string,
        options: RolloutOptions = {},
        target: (app: App.Owner) => Effect.Effect<Address.Address, E>
      ) {
        yield* Reads.checkRef(ref)
        const { expect, message } = yield* checkOptions(options)
        const app = yield* App.hold(sql, options)
        const address = yield* target(app)
        yield* Moves.lock(sql, app, [ref], expect === undefined ? [] : [[ref, expect]])
        const [rollout] = yield* Moves.apply(sql, app, [{ ref, address }], message)
        return rollout ?? (yield* Effect.die("A move made no rollout"))
      }, sql.withTransaction)

      const rolloutJudged = (ref: string, judge: () => Documents.Judged, options: RolloutOptions | undefined) =>
        Effect.flatMap(
          Effect.suspend(() => Effect.fromResult(judge())),
          (content) => move(ref, options, (app) => Effect.map(writer.one(app.name, content), ({ address }) => address))
        )

      const rolloutAddress = (ref: string, address: string, options?: RolloutOptions) =>
        move(
          ref,
          options,
          Effect.fnUntraced(function* (app) {
            const checked = yield* checkAddress(address)
            const missing = yield* Moves.missingConfigs(sql, app, [checked], { hold: true })
            return missing.length === 0 ? checked : yield* new NotFound({ resource: "config", name: address })
          })
        )

      const rollback = (ref: string, number: number, options?: RolloutOptions) =>
        move(
          ref,
          options,
          Effect.fnUntraced(function* (app) {
            const [earlier] = decodeAddresses(
              yield* sql`
              SELECT c.address FROM pinwork.rollouts r JOIN pinwork.configs c ON c.id = r.config_id
              WHERE r.app_id = ${app.id} AND r.ref = ${ref} AND r.number = ${yield* checkNumber(number)}
              FOR KEY SHARE OF c`
            )
            return earlier?.address ?? (yield* new NotFound({ resource: "rollout", name: `${ref}@${number}` }))
          })
        )

      const rolloutRequest = (
        sum: Sum.Any,
        ref: string,
        request: Rollout.Request,
        inApp?: App.InApp
      ): Moved<PutError> => {
        const { document, address, rollout, expect, message } = request
        const options = { app: inApp?.app, expect, message }
        if ([document, address, rollout].filter((given) => given !== undefined).length === 1) {
          if (address !== undefined) return rolloutAddress(ref, address, options)
          if (rollout !== undefined) return rollback(ref, rollout, options)
          if (document !== undefined) {
            const judge = () =>
              Result.mapError(Documents.fromInput(sum, document), (error) => prefixError(error, "/document"))
            return rolloutJudged(ref, judge, options)
          }
        }
        return Effect.fail(InvalidRequest.at("", 'Give exactly one of "document", "address" and "rollout"'))
      }

      const remove = Effect.fn("Refs.remove")(function* (ref: string, options: RemoveOptions = {}) {
        yield* Reads.checkRef(ref)
        const { expect } = yield* checkOptions(options)
        const app = yield* App.hold(sql, options)
        yield* sql`SELECT FROM pinwork.refs WHERE app_id = ${app.id} AND name = ${ref} FOR NO KEY UPDATE`
        if (expect !== undefined) {
          const actual = (yield* Moves.positions(sql, app, [ref])).get(ref)?.number
          if (actual !== undefined && actual !== expect) return yield* new RefMoved({ ref, expected: expect, actual })
        }
        const logged = yield* sql`
          WITH removed AS (DELETE FROM pinwork.rollouts WHERE app_id = ${app.id} AND ref = ${ref} RETURNING number)
          SELECT pinwork.append_events(
            ${app.id}, ${app.name}, ${yield* Actor}, '{ref.deleted}', ${[ref]},
            ARRAY[jsonb_build_object('number', max(number))]
          )
          FROM removed HAVING count(*) > 0`
        if (logged.length === 0) return yield* Reads.notFound(ref)
        yield* Moves.abortCanaries(sql, app, [ref])
      }, sql.withTransaction)

      return Refs.of({
        rollout: (sum, ref, value, options) => rolloutJudged(ref, () => Documents.fromValue(sum, value), options),
        rolloutAddress,
        rollback,
        rolloutRequest,
        get: (sum, ref, options) =>
          Effect.flatMap(getDocument(ref, options), (head) =>
            Effect.fromResult(Result.map(Documents.toValue(sum, head), (value) => ({ ...head, value })))
          ),
        getDocument,
        watch: (sum, ref, options) => watch(reader, sum, ref, options),
        list: (query) => Reads.list(sql, query),
        history: (ref, query) => Reads.history(sql, ref, query),
        // Without `expect` it cannot fail with `RefMoved`, which one function's type cannot say.
        remove: remove as Refs["Service"]["remove"]
      })
    })
  ).pipe(Layer.provide(ConfigWriter.layer))
}
