import * as Schema from "effect/Schema"
import { ConfigDocument } from "./Config.ts"
import { Json } from "./internal/Json.ts"
import { int } from "./internal/scalars.ts"
import { smallJson } from "./internal/smallJson.ts"
import { DelayMs, Job, Kind } from "./Job.ts"
import * as Limits from "./Limits.ts"
import { Name } from "./Name.ts"
import { Timestamp } from "./Timestamp.ts"
import { Self } from "./WorkerInfo.ts"

/** One attempt at a job. `lease` is the opaque token that fences every write about it; `config` is the pinned document. */
export const Lease = Schema.Struct({
  lease: Schema.String,
  expiresAt: Timestamp,
  job: Job,
  config: Schema.NullOr(ConfigDocument),
  /** Only if a canary sent the job to its candidate. A later attempt may then get the stable config instead. */
  onCandidate: Schema.optionalKey(Schema.Boolean),
  /** The results that earlier attempts saved, by name. A sleep that is over is here too, with null. */
  steps: Schema.optionalKey(Schema.Record(Schema.String, Json)),
  /** The data of the signals that have come, by name. */
  signals: Schema.optionalKey(Schema.Record(Schema.String, Json)),
  /** The signals whose waits ran out. */
  timedOut: Schema.optionalKey(Schema.Array(Schema.String))
}).annotate({ identifier: "Lease" })
export type Lease = typeof Lease.Type

/** How long a long poll may wait. */
export const WaitMs = int(0, Limits.waitMs)

const Kinds = Schema.Array(Kind)
  .check(Schema.isMaxLength(1000))
  .annotate({ description: '"Kind" takes every version as stored. "Kind@2" takes versions up to 2, upgraded to 2.' })

/** What a worker is ready to take. */
export const Request = Schema.Struct({
  queue: Schema.optionalKey(Name),
  /** Takes only this application's jobs. A token that is held to one implies it. */
  app: Schema.optionalKey(Name),
  kinds: Schema.optionalKey(Kinds),
  configKinds: Schema.optionalKey(Kinds),
  max: Schema.optionalKey(int(1, Limits.leaseItems)),
  leaseMs: Schema.optionalKey(int(Limits.minLeaseMs, Limits.maxLeaseMs)),
  waitMs: Schema.optionalKey(WaitMs),
  /** Who is asking. With it the worker is listed by name, and jobs that may have crashed it are kept apart. */
  worker: Schema.optionalKey(Self)
}).annotate({ identifier: "LeaseRequest" })
export type Request = typeof Request.Type

/** What applies when the request does not say. */
export const defaults = { queue: "default", max: 1, leaseMs: 30_000, waitMs: 0 } as const

/** A failed attempt. It is retried unless `retry` is false, after `delayMs` or else the job's backoff. */
export const Failure = Schema.Struct({
  message: Schema.String,
  retry: Schema.optionalKey(Schema.Boolean),
  delayMs: Schema.optionalKey(DelayMs)
}).annotate({ identifier: "LeaseFailure" })
export type Failure = typeof Failure.Type

/** How an attempt ended, as an item of a batch: its lease, and the fields of the call that `outcome` names. */
export const Settlement = Schema.Union([
  Schema.Struct({ lease: Schema.String, outcome: Schema.Literal("complete"), result: Schema.optionalKey(Json) }),
  Schema.Struct({ lease: Schema.String, outcome: Schema.Literal("fail"), ...Failure.fields }),
  Schema.Struct({ lease: Schema.String, outcome: Schema.Literal("snooze"), delayMs: DelayMs })
]).annotate({ identifier: "LeaseSettlement" })
export type Settlement = typeof Settlement.Type

/** What a worker may tell with a heartbeat. `progress` replaces the job's, and `logs` are added to its lines. */
export const Report = Schema.Struct({
  progress: Schema.optionalKey(smallJson(Limits.progressBytes)),
  logs: Schema.optionalKey(Schema.Array(Schema.String).check(Schema.isMaxLength(Limits.logLines)))
})
export type Report = typeof Report.Type

/** A lease to renew, as an item of a batch. */
export const Heartbeat = Schema.Struct({ lease: Schema.String, ...Report.fields }).annotate({
  identifier: "LeaseHeartbeat"
})
export type Heartbeat = typeof Heartbeat.Type
