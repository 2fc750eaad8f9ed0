import * as Schema from "effect/Schema"
import { int, maxInt4, text } from "./internal/scalars.ts"
import { JobId } from "./Job.ts"
import { Name } from "./Name.ts"
import { Timestamp } from "./Timestamp.ts"

/** A worker's id, as jobs and their errors name it. */
export const Id = Schema.String.check(
  Schema.isPattern(/^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/u, { expected: "a worker's id, which is a UUID" })
)

/** A `stopped` worker shut down in good order. A `lost` one has not been heard from for the length of its lease. */
export const State = Schema.Literals(["live", "stopped", "lost"])
export type State = typeof State.Type

/** A worker, as it is listed. */
export const WorkerInfo = Schema.Struct({
  id: Id,
  state: State,
  /** Whether it leases over HTTP. Those that give no `name` and ask for the same jobs are listed as one. */
  remote: Schema.Boolean,
  name: Schema.NullOr(Schema.String),
  host: Schema.NullOr(Schema.String),
  pid: Schema.NullOr(Schema.Int),
  /** The one application whose jobs it takes, or null for all. */
  app: Schema.NullOr(Name),
  queues: Schema.Array(Name),
  kinds: Schema.Array(Schema.String),
  /** The newest version that it takes of each kind. */
  versions: Schema.Record(Schema.String, Schema.Int),
  running: Schema.Int,
  startedAt: Timestamp,
  lastSeenAt: Timestamp
}).annotate({ identifier: "Worker" })
export type WorkerInfo = typeof WorkerInfo.Type

/** Which workers to list. */
export const Filter = Schema.Struct({
  /** Default `live`. */
  state: Schema.optional(State),
  queue: Schema.optional(Name),
  /** Only those that could take this job: they work its queue, and know its payload's version and its config's. */
  job: Schema.optional(JobId)
})
export type Filter = typeof Filter.Type

const Label = text(256).check(Schema.isNonEmpty({ expected: "at least one character" }))

/** How a worker over HTTP names itself. The three together should tell its process from every other. */
export const Self = Schema.Struct({
  name: Label,
  host: Schema.optionalKey(Label),
  pid: Schema.optionalKey(int(0, maxInt4))
}).annotate({ identifier: "WorkerName" })
export type Self = typeof Self.Type
