/** A batch of configs, whose items succeed or fail one by one even when the fault is in their JSON. */
import { type Problem, Upload, type UploadResult } from "@pinwork/api"
import { type Config, type DigestCollision, type DocumentError, type InvalidRequest, type Sum } from "@pinwork/domain"
import type { AddressMismatch } from "@pinwork/store"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Result from "effect/Result"
import * as Items from "./items.ts"
import * as Payload from "./Payload.ts"
import { ofItem } from "../refusal.ts"

type Fault = InvalidRequest | DocumentError | DigestCollision | AddressMismatch
type Outcome = Result.Result<Config.Receipt, Fault>

const report = (outcome: Result.Result<Config.Receipt, Fault | Problem<"too-large">>, path: string): UploadResult =>
  Result.getOrElse(outcome, (error) => ({
    error: error._tag === "AddressMismatch" ? { code: "address-mismatch", detail: error.message } : ofItem(error, path)
  }))

/** Reads a batch, hands its well-formed items to `store`, and reports on every item in order. */
export const answer = Effect.fnUntraced(function* <E>(
  request: HttpServerRequest,
  configs: Sum.Any,
  store: (uploads: ReadonlyArray<Upload>) => Effect.Effect<ReadonlyArray<Outcome>, E>
) {
  const uploads = yield* Items.read(request, Payload.nesting({ "/items/*/document": configs }), (item) =>
    Payload.decode(Upload, item, { "/document": configs })
  )
  const stored = (yield* store(Arr.getSuccesses(uploads))).values()
  return {
    items: uploads.map((upload, index) =>
      Result.isSuccess(upload)
        ? report(stored.next().value!, `/items/${index}/document`)
        : report(Result.fail(upload.failure), `/items/${index}`)
    )
  }
})
