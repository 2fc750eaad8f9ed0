/** Stores a batch of configs, whose items succeed or fail one by one. */
import {
  Address,
  type Config,
  type DigestCollision,
  type Document,
  type DocumentError,
  InvalidRequest,
  Issue,
  Limits,
  type Sum
} from "@pinwork/domain"
import { FaultBudget, Pace } from "@pinwork/domain/internal"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import * as App from "./application.ts"
import { buckets } from "./buckets.ts"
import type { ConfigWriter } from "./ConfigWriter.ts"
import * as Documents from "./documents.ts"

/** A document does not have the address that its sender computed. */
export class AddressMismatch extends Schema.TaggedError<AddressMismatch>()("AddressMismatch", {
  claimed: Schema.String,
  actual: Address.Address
}) {
  override get message(): string {
    const advice = "Hash its RFC 8785 form, with the application's algorithm"
    return `The document's address is ${this.actual}, not ${Issue.printable(this.claimed)}. ${advice}`
  }
}

/** One config of a batch, with the address that its sender computed, if it did. */
export interface Upload {
  readonly document: Document.Input
  readonly address?: string | undefined
}

/** Where to store a batch, or whether only to try it. */
export interface UploadOptions extends App.InApp {
  /** Judges and hashes each document, and stores none. */
  readonly dryRun?: boolean | undefined
}

/** What became of one config of a batch. Issue paths are relative to its document. */
export type UploadOutcome = Result.Result<Config.Receipt, DocumentError | DigestCollision | AddressMismatch>

/** Judges every item, stores the good ones, and answers in order. */
export const upload: (
  sql: SqlClient,
  writer: ConfigWriter["Service"],
  sum: Sum.Any,
  uploads: ReadonlyArray<Upload>,
  options: UploadOptions | undefined
) => Effect.Effect<Array<UploadOutcome>, App.LookupError> = Effect.fnUntraced(
  function* (sql, writer, sum, uploads, options) {
    if (uploads.length > Limits.batchItems) {
      return yield* InvalidRequest.at("/items", `Expected at most ${Limits.batchItems} items`)
    }
    const app = yield* App.find(sql, options)
    const hasher = yield* Address.hasher
    const outcomes: Array<UploadOutcome> = []
    const budget = new FaultBudget()

    const judge = ({ document, address: claimed }: Upload, index: number) => {
      const written = budget.judge(() => Documents.fromInput(sum, document))
      const judged = Result.flatMap(written, (content) => {
        const address = hasher.address(app.hash, content)
        return claimed === undefined || claimed === address
          ? Result.succeed({ index, address, content })
          : Result.fail(new AddressMismatch({ claimed, actual: address }))
      })
      if (Result.isSuccess(judged)) return [judged.success]
      outcomes[index] = Result.fail(judged.failure)
      return []
    }
    const accepted = (yield* Pace.map(uploads, judge)).flat()

    if (options?.dryRun) {
      for (const { index, address } of accepted) {
        const { digest, size } = Address.parts(address)
        outcomes[index] = Result.succeed({ address, digest, size, created: false })
      }
      return outcomes
    }

    // Sorted as the database sorts each bucket, so that two transactions take their locks in one order.
    accepted.sort((a, b) => (a.address < b.address ? -1 : a.address > b.address ? 1 : 0))
    for (const bucket of buckets(accepted, ({ content }) => content.size)) {
      const stored = yield* writer.many(
        app.name,
        bucket.map(({ content }) => content)
      )
      for (const [{ index }, outcome] of Arr.zip(bucket, stored)) outcomes[index] = outcome
    }
    return outcomes
  }
)
