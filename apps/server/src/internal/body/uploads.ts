/** A batch of configs, whose items succeed or fail one by one even when the fault is in their JSON. */
import { Upload, type UploadResult } from "@pinwork/api"
import {
  type Config,
  type DigestCollision,
  type DocumentError,
  type InvalidRequest,
  Issue,
  Limits,
  type Sum
} from "@pinwork/domain"
import { FaultBudget, Pace, seeksEveryFault } from "@pinwork/domain/internal"
import type { AddressMismatch } from "@pinwork/store"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as Body from "./Body.ts"
import * as Payload from "./Payload.ts"
import { codes } from "../refusal.ts"

type Outcome = Result.Result<Config.Receipt, InvalidRequest | DocumentError | DigestCollision | AddressMismatch>

const Envelope = Schema.Struct({
  items: Schema.Array(Schema.Unknown).check(
    Schema.isMaxLength(Limits.batchItems, { expected: `at most ${Limits.batchItems} items` })
  )
})

const itemOf = ({ path }: Issue.Issue): string => /^\/items\/\d+/.exec(path)?.[0] ?? ""

const report = (outcome: Outcome, path: string): UploadResult =>
  Result.getOrElse(outcome, (error) => ({
    error: {
      code: error._tag === "AddressMismatch" ? "address-mismatch" : codes[error._tag],
      detail: error.message,
      ...("issues" in error && { issues: Issue.prefix(error.issues, path) })
    }
  }))

const oversized = (path: string): UploadResult => {
  const { code, detail, issues = [] } = Body.tooManyValues(path)
  return { error: { code, detail, issues } }
}

/** Reads a batch, hands its well-formed items to `store`, and reports on every item in order. */
export const answer = Effect.fnUntraced(function* <E>(
  request: HttpServerRequest,
  configs: Sum.Any,
  store: (uploads: ReadonlyArray<Upload>) => Effect.Effect<ReadonlyArray<Outcome>, E>
) {
  const body = yield* Body.readItems(request, Payload.nesting({ "/items/*/document": configs }))
  const refused = Arr.groupBy(body.refused, itemOf)
  const { items } = yield* Effect.fromResult(Payload.decode(Envelope, { ...body, refused: refused[""] ?? [] }))

  const budget = new FaultBudget()
  const uploads = yield* Pace.map(items, (json, index) => {
    const item = `/items/${index}`
    const own = (refused[item] ?? []).map(({ path, message }) => ({ path: path.slice(item.length), message }))
    return budget.judge(() =>
      Payload.decode(Upload, { json, refused: own, vast: !seeksEveryFault(json) }, { "/document": configs })
    )
  })

  const stored = (yield* store(Arr.getSuccesses(uploads))).values()
  return {
    items: uploads.map((upload, index) => {
      const item = `/items/${index}`
      if (Result.isSuccess(upload)) return report(stored.next().value!, `${item}/document`)
      return body.oversized.includes(item) ? oversized(item) : report(Result.fail(upload.failure), item)
    })
  }
})
