/** Turns what a caller asks for into what `pinwork.enqueue_jobs` takes. */
import {
  Document,
  type DocumentError,
  InvalidDocument,
  InvalidRequest,
  Issue,
  Job,
  Limits,
  prefixError,
  StrictJson,
  Sum,
  TooLarge
} from "@pinwork/domain"
import { FaultBudget, Pace } from "@pinwork/domain/internal"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { checkItems } from "../workflows/dependencies/after.ts"
import { type CheckedOptions, checkOptions } from "./options.ts"

/** A request that has been checked and written out. */
export interface Prepared {
  readonly document: Document.Document
  /** The document's data as JSON. */
  readonly data: string
  /** The document's size in bytes. */
  readonly size: number
  readonly checked: CheckedOptions
}

/** Why a request is refused before it reaches the database. */
export type Refusal = DocumentError | InvalidRequest

/** A payload in its domain type, and how to run it. */
export interface TypedRequest<Jobs extends Sum.Any> extends Job.Options {
  readonly payload: Sum.Input<Jobs>
  /** Writes the payload in an older version, for workers that are not new yet. */
  readonly version?: number | undefined
}

/** A payload is never hashed, so it is spared the sorting of its keys. Its size is the same either way. */
const prepare = (
  jobs: Sum.Any,
  written: Result.Result<Document.Document, DocumentError>,
  options: Job.Options
): Result.Result<Prepared, Refusal> => {
  if (Result.isFailure(written)) return refusePayload(written.failure)
  const document = written.success
  const storable = StrictJson.check(document)
  if (Result.isFailure(storable)) return refusePayload(new InvalidDocument({ issues: storable.failure.issues }))

  const checked = Result.flatMap(Sum.variant(jobs, document.kind), (variant) =>
    checkOptions(variant, document.version, options)
  )
  if (Result.isFailure(checked)) return Result.fail(checked.failure)
  const data = JSON.stringify(document.data)
  const size = checked.success.envelopeSize + Buffer.byteLength(data)
  return size > Limits.documentBytes
    ? refusePayload(new TooLarge({ size, limit: Limits.documentBytes }))
    : Result.succeed({ document, data, size, checked: checked.success })
}

const refusePayload = (error: DocumentError): Result.Result<never, Refusal> =>
  Result.fail(prefixError(error, "/payload"))

/** What a repeat under an idempotency key must ask for again. */
export const asked = ({ document, checked }: Prepared): unknown => [document.data, checked.json]

/** Prepares a request whose payload is a domain value. */
export const fromValue = <Jobs extends Sum.Any>(
  jobs: Jobs,
  request: TypedRequest<Jobs>
): Result.Result<Prepared, Refusal> => prepare(jobs, Sum.encode(jobs, request.payload, request), request)

/** Prepares a request whose payload is a document. As with a config, being too large comes before being invalid. */
export const fromDocument = (jobs: Sum.Any, request: Job.Request): Result.Result<Prepared, Refusal> => {
  const written = Result.mapError(Sum.validate(jobs, request.payload), (mismatch): DocumentError =>
    Result.match(Document.canonical(request.payload), { onFailure: (first) => first, onSuccess: () => mismatch })
  )
  return prepare(jobs, written, request)
}

/** Refuses a request that names items of a batch, when it is enqueued alone. */
export const alone = (prepared: Result.Result<Prepared, Refusal>): Result.Result<Prepared, Refusal> => {
  const refusal = Result.isSuccess(prepared) ? checkItems(prepared.success.checked.settings, 0) : undefined
  return refusal === undefined ? prepared : Result.fail(refusal)
}

/** Moves a refusal's paths under a JSON Pointer. */
export const under = (path: string, refusal: Refusal): Refusal =>
  refusal._tag === "InvalidRequest"
    ? new InvalidRequest({ issues: Issue.prefix(refusal.issues, path) })
    : prefixError(refusal, path)

const together = (
  results: ReadonlyArray<Result.Result<Prepared, Refusal>>,
  path: string
): Result.Result<ReadonlyArray<Prepared>, Refusal> => {
  const refusals = results.flatMap((result, index) => {
    const refusal = Result.isFailure(result) ? result.failure : checkItems(result.success.checked.settings, index)
    return refusal === undefined ? [] : [under(`${path}/${index}`, refusal)]
  })
  const [first] = refusals
  if (first === undefined) return Result.succeed(Arr.getSuccesses(results))
  const issues = refusals.flatMap((refusal) => refusal.issues)
  if (refusals.some(({ _tag }) => _tag === "InvalidDocument")) return Result.fail(new InvalidDocument({ issues }))
  return Result.fail(first._tag === "InvalidRequest" ? new InvalidRequest({ issues }) : first)
}

/** Prepares the requests of a list at `path`, all or none. An invalid one is reported with the faults of the others. */
export const all = <A>(
  requests: ReadonlyArray<A>,
  path: string,
  prepareOne: (request: A) => Result.Result<Prepared, Refusal>
): Effect.Effect<Result.Result<ReadonlyArray<Prepared>, Refusal>> =>
  Effect.suspend(() => {
    const budget = new FaultBudget()
    const results = Pace.map(requests, (request) => budget.judge(() => prepareOne(request)))
    return Effect.map(results, (each) => together(each, path))
  })
