import * as Schema from "effect/Schema"
import { int, maxInt4 } from "./internal/scalars.ts"
import { State } from "./Job.ts"
import { Name } from "./Name.ts"

const Positive = int(1, maxInt4)

/** At most `limit` jobs start in any `perMs` milliseconds. */
export const Rate = Schema.Struct({ limit: Positive, perMs: Positive }).annotate({ identifier: "Rate" })
export type Rate = typeof Rate.Type

/** These hold for each group of each application. An older server leaves them out. */
const perGroup = {
  concurrencyPerGroup: Schema.optionalKey(Schema.NullOr(Positive)),
  ratePerGroup: Schema.optionalKey(Schema.NullOr(Rate))
}

/** A queue's settings, which hold across all workers. Null means no limit. */
export const QueueSettings = Schema.Struct({
  name: Name,
  paused: Schema.Boolean,
  concurrency: Schema.NullOr(Positive),
  concurrencyPerApp: Schema.NullOr(Positive),
  rate: Schema.NullOr(Rate),
  ...perGroup
}).annotate({ identifier: "QueueSettings" })
export type QueueSettings = typeof QueueSettings.Type

/** A change of settings: a field left out is kept, and null clears it. */
export const Patch = Schema.Struct({
  paused: Schema.optionalKey(Schema.NullOr(Schema.Boolean)),
  concurrency: Schema.optionalKey(Schema.NullOr(Positive)),
  concurrencyPerApp: Schema.optionalKey(Schema.NullOr(Positive)),
  rate: Schema.optionalKey(Schema.NullOr(Rate)),
  ...perGroup
}).annotate({ identifier: "QueuePatch" })
export type Patch = typeof Patch.Type

/** A queue's settings, its jobs counted by state, and how long its oldest due job has waited (null when none is due). */
export const Stats = Schema.Struct({
  ...QueueSettings.fields,
  counts: Schema.Record(State, Schema.Int),
  oldestDueAgeMs: Schema.NullOr(Schema.Int),
  /** The same for each kind and version. One that keeps ageing in a queue that is not full has no worker. */
  due: Schema.Array(Schema.Struct({ kind: Schema.String, version: Schema.Int, oldestDueAgeMs: Schema.Int }))
}).annotate({ identifier: "QueueStats" })
export type Stats = typeof Stats.Type
