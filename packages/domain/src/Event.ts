import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { Address, Algorithm } from "./Address.ts"
import { Document } from "./Document.ts"
import { InvalidDocument } from "./DocumentError.ts"
import { int, int8 } from "./internal/scalars.ts"
import { Name } from "./Name.ts"
import * as Nulls from "./Nulls.ts"
import * as Paging from "./Page.ts"
import { PartitionNumber } from "./Partition.ts"
import * as Sum from "./Sum.ts"
import { Timestamp } from "./Timestamp.ts"

/** A place in the log, as a decimal string. Positions only grow; "0" is before the first event. */
export const Position = int8("a log position, which is a whole number in a string").pipe(Schema.brand("Position"))
export type Position = typeof Position.Type

/** One change, as a CloudEvent. Its `id` is its position, and `actor` is the id of the token that made it. */
export const Event = Schema.Struct({
  specversion: Schema.Literal("1.0"),
  id: Position,
  source: Schema.String,
  type: Schema.String,
  // CloudEvents has no null attributes: what is unknown is left out.
  subject: Schema.optionalKey(Schema.String),
  time: Timestamp,
  datacontenttype: Schema.Literal("application/json"),
  actor: Schema.optionalKey(Schema.String),
  data: Schema.Json
}).annotate({ identifier: "Event" })
export type Event = typeof Event.Type

const config = Schema.Struct({ kind: Schema.String, version: Schema.Int })
const job = Schema.Struct({ kind: Schema.String, queue: Schema.String })
const attempt = Schema.Struct({ ...job.fields, attempt: Schema.Int })
const canary = Schema.Struct({
  id: Schema.String,
  stable: Address,
  candidate: Address,
  step: Schema.Int,
  percent: Schema.Int
})
const canaryEnd = Schema.Struct({ ...canary.fields, reason: Schema.String })

const facts = {
  "app.created": Schema.Struct({ hash: Algorithm }),
  "app.deleted": Schema.Struct({}),
  "config.stored": config,
  "config.removed": config,
  "rollout.created": Schema.Struct({ number: Schema.Int, address: Address }),
  "ref.deleted": Schema.Struct({ number: Schema.Int }),
  "canary.started": canary,
  "canary.advanced": canary,
  "canary.promoted": canaryEnd,
  "canary.rolled-back": canaryEnd,
  "canary.aborted": canaryEnd,
  "job.enqueued": job,
  "job.replaced": job,
  "job.requeued": job,
  "job.rescheduled": job,
  "job.deleted": job,
  "job.repinned": Schema.Struct({
    ...job.fields,
    from: Schema.NullOr(Address),
    to: Address,
    canary: Schema.optionalKey(Schema.String)
  }),
  "job.signalled": Schema.Struct({ ...job.fields, signal: Schema.String }),
  "job.retrying": attempt,
  "job.completed": attempt,
  "job.failed": attempt,
  "job.cancelled": attempt,
  "job.quarantined": attempt
}

/** The types of the events about applications, configs, refs, canaries and jobs. */
export type Type = keyof typeof facts

/** An event of one of these types, with the `data` that goes with it. */
export type Of<T extends Type> = T extends unknown
  ? Omit<Event, "data"> & { readonly type: T; readonly subject: string; readonly data: (typeof facts)[T]["Type"] }
  : never

/** Narrows events to some types, as in `Stream.filter(Event.is("job.failed", "job.quarantined"))`. */
export const is = <const T extends Type>(...types: ReadonlyArray<T>): ((event: Event) => event is Of<T>) => {
  const fits = new Map<string, (data: unknown) => boolean>(types.map((type) => [type, Schema.is(facts[type])]))
  return (event): event is Of<T> => event.subject !== undefined && (fits.get(event.type)?.(event.data) ?? false)
}

/** The type of the events that carry one of your own kinds. */
export const customType = (kind: string): string => `custom.${kind}`

const isDocument = Schema.is(Document)

/** The value that one of your own events carries, upgraded. */
export const decode = <S extends Sum.Any>(
  sum: S,
  { type, data }: Pick<Event, "type" | "data">
): Result.Result<Sum.Type<S>, Sum.Mismatch> =>
  isDocument(data) && type === customType(data.kind)
    ? Sum.decode(sum, data)
    : Result.fail(new InvalidDocument({ issues: [{ path: "", message: `A ${type} event carries no document` }] }))

/** Some events, and the position to read on from. `next` advances past events that a filter left out. */
export const Page = Schema.Struct({ items: Schema.Array(Event), next: Position }).annotate({ identifier: "EventPage" })
export type Page = typeof Page.Type

/** Where to start reading: after a position, or at the end of the log. */
export const After = Schema.Union([Position, Schema.Literal("now")])
export type After = typeof After.Type

/** An event type such as `job.failed`, or a family such as `job.*`. */
export const TypePattern = Schema.String.check(
  Schema.isPattern(/^[^\p{Cc}\p{Cs}*]{1,256}(?:\.\*)?$/u, {
    expected: 'an event type such as "job.failed", or a family such as "job.*"'
  })
)

/** Which events to read. Without `after`, reading starts at the oldest event kept. With partitions, give `app` or `partition`. */
export const Query = Schema.Struct({
  after: Schema.optional(After),
  app: Schema.optional(Name),
  partition: Schema.optional(PartitionNumber),
  type: Schema.optional(TypePattern),
  limit: Schema.optional(Paging.Limit)
})
export type Query = typeof Query.Type

/** Which events to count, how far back (default 5 minutes), and in what steps (default 5 seconds). */
export const CountQuery = Schema.Struct({
  app: Schema.optional(Name),
  partition: Schema.optional(PartitionNumber),
  type: Schema.optional(TypePattern),
  spanMs: Schema.optional(int(1000, 3_600_000)),
  stepMs: Schema.optional(int(1000, 3_600_000))
})
export type CountQuery = typeof CountQuery.Type

/** How many events of each type fell in each step that had any. `from` is later than asked if there were too many. */
export const Counts = Schema.Struct({
  from: Timestamp,
  to: Timestamp,
  items: Schema.Array(Schema.Struct({ at: Timestamp, type: Schema.String, count: Schema.Int }))
}).annotate({ identifier: "EventCounts" })
export type Counts = typeof Counts.Type

/** A reader's saved position. `lag` counts the positions between it and the end of the log. */
export const Consumer = Schema.Struct({
  name: Name,
  /** The application whose events it reads, or null if it reads them all. */
  app: Schema.NullOr(Name),
  /** Whose log it reads. Given in a list across partitions. */
  partition: Schema.optionalKey(PartitionNumber),
  position: Position,
  lag: Schema.Int,
  updatedAt: Timestamp
}).annotate({ identifier: "Consumer" })
export type Consumer = typeof Consumer.Type

/** A consumer's new position. With `expect`, it moves only if it is still there. */
export const Checkpoint = Schema.Struct({
  position: Position,
  expect: Schema.optionalKey(Nulls.refused(Position))
}).annotate({
  identifier: "Checkpoint"
})
export type Checkpoint = typeof Checkpoint.Type
