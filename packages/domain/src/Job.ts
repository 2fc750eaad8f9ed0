import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { Address } from "./Address.ts"
import * as Document from "./Document.ts"
import { FilterData, NarrowData } from "./internal/filterData.ts"
import { Json } from "./internal/Json.ts"
import { int, int8, maxInt4, text } from "./internal/scalars.ts"
import * as Limits from "./Limits.ts"
import { Name } from "./Name.ts"
import * as Nulls from "./Nulls.ts"
import { Timestamp, TimestampInput } from "./Timestamp.ts"

const Id = int8("a job id, which is a whole number in a string")

/** A job's id: a decimal string, unique across applications. */
export const JobId = Id.pipe(Schema.brand("JobId"))
export type JobId = typeof JobId.Type

/** Where a job is in its life. */
export const State = Schema.Literals(["pending", "running", "completed", "failed", "cancelled", "quarantined"])
export type State = typeof State.Type

/** The states from which a job can be retried by hand. */
export const RetryableState = Schema.Literals(["failed", "cancelled", "quarantined"])
export type RetryableState = typeof RetryableState.Type

/** A job's own document. */
export const Payload = Document.Document.annotate({ identifier: "JobDocument" })

/** Why one attempt failed, and the id of the worker that ran it. */
export const AttemptError = Schema.Struct({
  attempt: Schema.Int,
  at: Timestamp,
  message: Schema.String,
  worker: Schema.optionalKey(Schema.String)
}).annotate({ identifier: "AttemptError" })
export type AttemptError = typeof AttemptError.Type

/** A job, with its payload as stored. The optional fields are those that an older server leaves out. */
export const Job = Schema.Struct({
  id: JobId,
  app: Name,
  queue: Name,
  state: State,
  payload: Payload,
  config: Schema.NullOr(Address),
  priority: Schema.Int,
  attempt: Schema.Int,
  maxAttempts: Schema.Int,
  timeoutMs: Schema.Int,
  key: Schema.NullOr(Schema.String),
  orderKey: Schema.NullOr(Schema.String),
  runAt: Timestamp,
  createdAt: Timestamp,
  updatedAt: Timestamp,
  startedAt: Schema.NullOr(Timestamp),
  finishedAt: Schema.NullOr(Timestamp),
  errors: Schema.Array(AttemptError),
  result: Json,
  /** The id of the worker that ran the latest attempt. */
  worker: Schema.optionalKey(Schema.NullOr(Schema.String)),
  group: Schema.optionalKey(Schema.NullOr(Schema.String)),
  /** What its handler last reported, or null. */
  progress: Schema.optionalKey(Json),
  /** How many of its dependencies still hold it back. */
  waitingFor: Schema.optionalKey(Schema.Int),
  /** The name of the signal that it waits for, or null. */
  waitingForSignal: Schema.optionalKey(Schema.NullOr(Schema.String))
}).annotate({ identifier: "Job" })
export type Job = typeof Job.Type

/** The answer to an enqueue. `duplicate` says that its `key` met an unfinished job, whose id this is. */
export const Receipt = Schema.Struct({ id: JobId, duplicate: Schema.Boolean }).annotate({ identifier: "JobReceipt" })
export type Receipt = typeof Receipt.Type

/** The longest that a job can be put off: a hundred years. */
export const maxDelayMs: number = 100 * 365 * 24 * 3_600_000

/** How long to put a job off. */
export const DelayMs = int(0, maxDelayMs)

/** A `key`, an `orderKey` or a `group`. */
export const Key = text(Limits.keyBytes).check(Schema.isNonEmpty({ expected: "at least one character" }))

/** A kind to filter by. It need not be in the catalog, since stored rows outlive their kinds. */
export const Kind = text(256).check(Schema.isNonEmpty({ expected: "at least one character" }))

const isAddress = Schema.is(Address)
const isName = Schema.is(Name)

/** A config named by its address, or by a ref that points to it. Only an address has a colon. */
export const AddressOrRef = Schema.String.check(
  Schema.makeFilter((value) => (value.includes(":") ? isAddress(value) : isName(value)), {
    expected: "a config's address or the name of a ref"
  })
)

/** Jobs to wait for: ids in the same application or, in a batch, earlier items, counted from 0. */
export const After = Schema.Array(Schema.Union([Id, Schema.Struct({ item: int(0, maxInt4) })])).check(
  Schema.isMaxLength(Limits.dependencies, { expected: `at most ${Limits.dependencies} jobs` })
)
export type After = typeof After.Type

/** What becomes of a job when one that it waits for ends in any state but `completed`. */
export const OnDependencyFailure = Schema.Literals(["wait", "cancel", "run"])
export type OnDependencyFailure = typeof OnDependencyFailure.Type

const options = {
  queue: Name,
  priority: int(-Limits.priority, Limits.priority),
  runAt: TimestampInput,
  delayMs: DelayMs,
  maxAttempts: int(1, maxInt4),
  timeoutMs: int(1, maxInt4),
  config: AddressOrRef,
  key: Key,
  onDuplicate: Schema.Literals(["keep", "replace"]),
  orderKey: Key,
  group: Key,
  after: After,
  onDependencyFailure: OnDependencyFailure
}

/** Refuses a request that says twice when to start. */
const startsOnce = Schema.makeFilter<{ readonly runAt?: unknown; readonly delayMs?: unknown }>(
  ({ runAt, delayMs }) =>
    runAt === undefined || delayMs === undefined || { path: ["delayMs"], issue: 'Give "runAt" or "delayMs", not both' }
)

/** Refuses what could close a circle: a job in a line waits for others already, and a replaced one keeps its dependents. */
const hasNoCycle = Schema.makeFilter<{
  readonly after?: After | undefined
  readonly orderKey?: unknown
  readonly onDuplicate?: unknown
}>(({ after = [], orderKey, onDuplicate }) => {
  const clash = orderKey !== undefined ? '"orderKey"' : onDuplicate === "replace" ? "replacement" : undefined
  const issue = `Give "after" or ${clash}, not both, since jobs could then wait for each other`
  return after.length === 0 || clash === undefined || { path: ["after"], issue }
})

/** How to run a job. What is left out comes from its variant's defaults, and then from `defaults`. */
export const Options = Schema.Struct(Struct.map(options, Schema.optional)).check(startsOnce, hasNoCycle)
export type Options = typeof Options.Type

/** A payload and how to run it. */
export const Request = Schema.Struct({
  payload: Document.Input.annotate({ identifier: "JobInput" }),
  ...Struct.map(options, Schema.optionalKey)
})
  .check(startsOnce, hasNoCycle)
  .annotate({ identifier: "JobRequest" })
export type Request = typeof Request.Type

/** What applies when neither the request nor its variant says otherwise. */
export const defaults = {
  queue: "default",
  priority: 0,
  maxAttempts: 10,
  timeoutMs: 15 * 60_000,
  backoff: { baseMs: 1000, maxMs: 3_600_000 }
} as const

const criteria = {
  kind: Kind,
  queue: Name,
  key: Key,
  orderKey: Key,
  group: Key,
  /** A ref stands for the config that it points to now. */
  config: AddressOrRef,
  createdAfter: TimestampInput,
  createdBefore: TimestampInput
}

/** Which jobs to list: those that fit every field. `data` is JSON that the payload's data must contain, as stored. */
export const Filter = Schema.Struct(Struct.map({ state: State, ...criteria, data: FilterData }, Schema.optional))
export type Filter = typeof Filter.Type

/** With `dryRun` a bulk action only counts. */
const bulk = Struct.map({ ...criteria, data: NarrowData, dryRun: Schema.Boolean }, Schema.optionalKey)

/** Which jobs to cancel at once. */
export const CancelFilter = Schema.Struct({ state: Schema.Literals(["pending", "running", "quarantined"]), ...bulk })
  .annotate({ identifier: "CancelFilter" })
  .pipe(Nulls.refused)
export type CancelFilter = typeof CancelFilter.Type

/** Which finished jobs to erase. */
export const DeleteFilter = Schema.Struct({
  state: Schema.Literals(["completed", ...RetryableState.literals]),
  ...bulk
})
  .annotate({ identifier: "DeleteFilter" })
  .pipe(Nulls.refused)
export type DeleteFilter = typeof DeleteFilter.Type

/** How to retry a job. With `repin` it runs with that config, in place of the one that it had. */
export const Retry = Schema.Struct({ repin: Schema.optionalKey(AddressOrRef) })
export type Retry = typeof Retry.Type

/** Which jobs to retry at once, and how. */
export const RetryFilter = Schema.Struct({ state: RetryableState, ...bulk, ...Retry.fields })
  .annotate({ identifier: "RetryFilter" })
  .pipe(Nulls.refused)
export type RetryFilter = typeof RetryFilter.Type

/** One line that a handler logged. `level` is in lower case, such as `info` or `warn`. */
export const LogLine = Schema.Struct({
  attempt: Schema.Int,
  at: Timestamp,
  level: Schema.String,
  message: Schema.String
}).annotate({ identifier: "LogLine" })
export type LogLine = typeof LogLine.Type
