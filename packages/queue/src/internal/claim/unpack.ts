import type { Document, Sum } from "@pinwork/domain"
import * as Result from "effect/Result"
import type { Pinned } from "./PinnedConfigs.ts"
import { failed, released, type Settlement } from "../settle/Settlement.ts"

/** How a worker wants its documents. */
export interface Readers<P, C> {
  readonly payload: (document: Document.Document) => Result.Result<P, Sum.Mismatch>
  readonly config: (document: Document.Document) => Result.Result<C, Sum.Mismatch>
}

/** A claimed job's two documents, as its worker wants them. */
export interface Unpacked<P, C> {
  readonly payload: P
  readonly config: C | undefined
}

/** Reads a claimed job's payload and config, or says what must become of the job instead of running. */
export const unpack = <P, C>(
  readers: Readers<P, C>,
  job: { readonly payload: Document.Document; readonly configId: string | null },
  pinned: Pinned | undefined
): Result.Result<Unpacked<P, C>, Settlement> => {
  const payload = readers.payload(job.payload)
  if (Result.isFailure(payload)) return Result.fail(failed("quarantine", payload.failure.message))
  if (job.configId === null) return Result.succeed({ payload: payload.success, config: undefined })
  // A job keeps its config alive, so both went with their application just now.
  if (pinned === undefined) return Result.fail(released)
  return Result.mapBoth(readers.config(pinned.document), {
    onSuccess: (config) => ({ payload: payload.success, config }),
    onFailure: ({ message }) => failed("quarantine", `The pinned config ${pinned.address} does not decode. ${message}`)
  })
}
