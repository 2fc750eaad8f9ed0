import {
  Address,
  Application,
  type Config,
  type DigestCollision,
  type Document,
  type DocumentError,
  InvalidRequest,
  Job,
  type Page,
  type Sum
} from "@pinwork/domain"
import { diff as patchBetween, Pace } from "@pinwork/domain/internal"
import type { RowDecodeError } from "@pinwork/postgres"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as JsonPatch from "effect/JsonPatch"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import * as App from "./internal/application.ts"
import { collect, type Collected, type CollectOptions } from "./internal/collect.ts"
import { ConfigCache } from "./internal/ConfigCache.ts"
import * as Reads from "./internal/configReads.ts"
import { ConfigWriter } from "./internal/ConfigWriter.ts"
import * as Documents from "./internal/documents.ts"
import { upload, type Upload, type UploadOptions, type UploadOutcome } from "./internal/upload.ts"

/** Why a config was not stored. */
export type PutError = DocumentError | DigestCollision | App.LookupError

/** A stored config with its domain value, or else the reason why it has none. */
export type Listed<A> = Result.Result<Config.StoredConfig & { readonly value: A }, RowDecodeError>

const checkAddress = InvalidRequest.validate(Address.Address, "/address")
const checkSides = InvalidRequest.validate(Schema.Struct({ from: Job.AddressOrRef, to: Job.AddressOrRef }))

/** Configs of every kind, each stored once under the hash of its content. */
export class ConfigStore extends Context.Service<
  ConfigStore,
  {
    /** Stores a value, or finds that it is stored. However many callers race, exactly one is told `created`. */
    put<S extends Sum.Any>(sum: S, value: Sum.Input<S>, options?: App.InApp): Effect.Effect<Config.Receipt, PutError>
    /** Stores a document exactly as it is, in whichever version it names. */
    putDocument(sum: Sum.Any, document: Document.Input, options?: App.InApp): Effect.Effect<Config.Receipt, PutError>
    /** Stores up to 1,000 documents. They succeed or fail one by one, and the outcomes are in order. */
    putDocuments(
      sum: Sum.Any,
      uploads: ReadonlyArray<Upload>,
      options?: UploadOptions
    ): Effect.Effect<Array<UploadOutcome>, App.LookupError>
    /** The value at an address, upgraded. */
    get<S extends Sum.Any>(
      sum: S,
      address: string,
      options?: App.InApp
    ): Effect.Effect<Sum.Type<S>, RowDecodeError | App.LookupError>
    /** The config at an address, as stored. Outside a transaction it is cached, as one object, for up to 5 seconds. */
    getDocument(address: string, options?: App.InApp): Effect.Effect<Config.StoredConfig, App.LookupError>
    /** A page of configs by address, with one `Result` each. */
    list<S extends Sum.Any>(
      sum: S,
      query?: Reads.ConfigQuery
    ): Effect.Effect<Page.Page<Listed<Sum.Type<S>>>, App.LookupError>
    /** A page of configs by address, as stored. */
    listDocuments(query?: Reads.ConfigQuery): Effect.Effect<Page.Page<Config.StoredConfig>, App.LookupError>
    /** The RFC 6902 patch that turns one stored document into another. Each side is an address or a ref. */
    diff(from: string, to: string, options?: App.InApp): Effect.Effect<JsonPatch.JsonPatch, App.LookupError>
    /** Removes the configs that no foreign key refers to and that nobody has stored for a while. */
    collect(options?: CollectOptions): Effect.Effect<Collected, App.LookupError>
  }
>()("pinwork/store/ConfigStore") {
  static readonly layer: Layer.Layer<ConfigStore, never, SqlClient> = Layer.effect(
    ConfigStore,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const writer = yield* ConfigWriter
      const cache = yield* ConfigCache

      const put = (judge: () => Documents.Judged, options: App.InApp | undefined) =>
        Effect.flatMap(App.nameIn(options), (app): Effect.Effect<Config.Receipt, PutError> =>
          Result.match(judge(), { onFailure: Effect.fail, onSuccess: (content) => writer.one(app, content) })
        )

      const read = Effect.fn("ConfigStore.get")(function* (address: string, options: App.InApp | undefined) {
        return yield* Reads.find(sql, yield* App.nameIn(options), yield* checkAddress(address))
      })

      // Only checked arguments are ever kept, and neither holds a space, so a hit needs no check.
      const getDocument = (address: string, options?: App.InApp) =>
        cache.get(`${options?.app ?? Application.defaultName} ${address}`, () => read(address, options))

      const diff = Effect.fn("ConfigStore.diff")(function* (from: string, to: string, options?: App.InApp) {
        const app = yield* App.nameIn(options)
        yield* checkSides({ from, to })
        const before = yield* Reads.find(sql, app, from)
        const after = yield* Reads.find(sql, app, to)
        return yield* Pace.run(() => patchBetween(before.document, after.document))
      })

      return ConfigStore.of({
        put: (sum, value, options) => put(() => Documents.fromValue(sum, value), options),
        putDocument: (sum, document, options) => put(() => Documents.fromInput(sum, document), options),
        putDocuments: (sum, uploads, options) =>
          Effect.withSpan(upload(sql, writer, sum, uploads, options), "ConfigStore.putDocuments"),
        get: (sum, address, options) =>
          Effect.flatMap(getDocument(address, options), (config) => Effect.fromResult(Documents.toValue(sum, config))),
        getDocument,
        list: (sum, query) =>
          Effect.map(Reads.list(sql, query), ({ items, next }) => ({
            items: items.map((config) => Result.map(Documents.toValue(sum, config), (value) => ({ ...config, value }))),
            next
          })),
        listDocuments: (query) => Reads.list(sql, query),
        diff,
        collect: (options) => Effect.withSpan(collect(sql, cache.clear, options), "ConfigStore.collect")
      })
    })
  ).pipe(Layer.provide([ConfigWriter.layer, ConfigCache.layer]))
}
