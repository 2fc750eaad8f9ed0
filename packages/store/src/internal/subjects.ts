/** Reads a ref for a subject, which a canary may have put on its candidate. */
import { Address, Canary, InvalidRequest, type Rollout } from "@pinwork/domain"
import { Batcher } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"
import * as App from "./application.ts"
import * as Configs from "./configReads.ts"
import { checkRef, type HeadReader } from "./refReads.ts"

/** Where to read a ref, and for whom. */
export interface ReadOptions extends App.InApp {
  /** While a canary runs, its share of subjects get the candidate. A read with no subject gets the stable config. */
  readonly subject?: string | undefined
}

/** The two reads of a ref for a subject. */
export interface SubjectReader {
  /** The address alone, or null if there is no such ref. Concurrent callers share one query. */
  readonly address: (ref: string, options?: ReadOptions) => Effect.Effect<Address.Address | null, App.LookupError>
  readonly head: (ref: string, options?: ReadOptions) => Effect.Effect<Rollout.Head, App.LookupError>
}

interface Wanted {
  readonly app: string
  readonly ref: string
  readonly subject: string | null
}

const checkSubject = InvalidRequest.validate(Schema.UndefinedOr(Canary.Subject), "/subject")
const decodeRows = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ number: Schema.NullOr(Schema.Int), address: Schema.NullOr(Address.Address) }))
)

/** Makes them. A read with no subject is that of `readHead`, and costs no more. */
export const makeSubjectReader = Effect.fnUntraced(function* (
  sql: SqlClient,
  readHead: HeadReader
): Effect.fn.Return<SubjectReader, never, SqlClient | Scope.Scope> {
  const share = yield* Batcher.make({
    run: (wanted: ReadonlyArray<Wanted>) =>
      Effect.map(
        sql`
          SELECT * FROM pinwork.read_addresses(
            ${wanted.map(({ app }) => app)}, ${wanted.map(({ ref }) => ref)}, ${wanted.map(({ subject }) => subject)}::text[]
          )`,
        decodeRows
      )
  })

  const locate = Effect.fnUntraced(function* (ref: string, options: ReadOptions | undefined) {
    const subject = (yield* checkSubject(options?.subject)) ?? null
    return yield* share({ app: yield* App.nameIn(options), ref: yield* checkRef(ref), subject })
  })

  // In this order, a promotion between the reads cannot send a subject from the candidate back to the old config.
  const forSubject = Effect.fnUntraced(function* (ref: string, options: ReadOptions) {
    const { number, address } = yield* locate(ref, options)
    const head = yield* readHead(ref, options)
    if (address === null || address === head.address || number !== head.number) return head
    const { document } = yield* Configs.find(sql, yield* App.nameIn(options), address)
    return { ...head, address, document }
  })

  return {
    address: (ref, options) => Effect.map(locate(ref, options), ({ address }) => address),
    head: (ref, options) => (options?.subject === undefined ? readHead(ref, options) : forSubject(ref, options))
  }
})
