/** Steps, sleeps and signals, and the graph of jobs that wait for jobs. */
import * as Schema from "effect/Schema"
import { Json } from "./internal/Json.ts"
import { int, maxInt4 } from "./internal/scalars.ts"
import { DelayMs, JobId, Key, State } from "./Job.ts"
import { Timestamp } from "./Timestamp.ts"

/** The name of a step, a sleep or a signal. It stands in a URL's path, where "." and ".." would not survive. */
export const StepName = Key.check(
  Schema.isPattern(/^(?!\.\.?$)\P{Cc}*$/u, { expected: 'a name with no control characters, other than "." and ".."' })
)

type Unwritten = undefined | void | symbol | ((...args: never) => unknown)

type Member<A> = A extends Unwritten ? undefined : Saved<A>

/** A value as a step gives it back, which is as `JSON.stringify` writes it. A `Date` or a `bigint` becomes a string. */
export type Saved<A> = unknown extends A
  ? Schema.Json
  : A extends string | number | boolean | null
    ? A
    : A extends bigint
      ? string
      : A extends Unwritten
        ? null
        : A extends { toJSON(): infer Written }
          ? Saved<Written>
          : A extends ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | RegExp | Error
            ? Schema.JsonObject
            : Schema.Json extends A
              ? A
              : A extends ReadonlyArray<unknown>
                ? { [Index in keyof A]: Saved<A[Index]> }
                : { [Field in keyof A as Field extends symbol ? never : Field]: Member<A[Field]> }

/** A step's result or a signal's data does not fit the schema that the handler gave for it. */
export class InvalidStep extends Schema.TaggedError<InvalidStep>()("InvalidStep", { message: Schema.String }) {}

/** A step's result, and how long it took, which only the timeline shows. */
export const StepResult = Schema.Struct({
  result: Schema.optionalKey(Json),
  durationMs: Schema.optionalKey(int(0, maxInt4))
}).annotate({ identifier: "StepResult" })
export type StepResult = typeof StepResult.Type

/** Gives a job back until a signal has come. The first wait for it fixes the deadline. */
export const Wait = Schema.Struct({ signal: StepName, timeoutMs: Schema.optionalKey(DelayMs) }).annotate({
  identifier: "Wait"
})
export type Wait = typeof Wait.Type

/** Gives a job back for a time. Afterwards `name` is among its steps. */
export const Sleep = Schema.Struct({ name: StepName, delayMs: DelayMs }).annotate({ identifier: "Sleep" })
export type Sleep = typeof Sleep.Type

/** What became of a signal. A `duplicate` followed another of its name, and a `late` one the timeout of its wait. */
export const SignalReceipt = Schema.Struct({ outcome: Schema.Literals(["accepted", "duplicate", "late"]) }).annotate({
  identifier: "SignalReceipt"
})
export type SignalReceipt = typeof SignalReceipt.Type

/** One line of a job's timeline. `startedAt` is null for a signal that came before its wait. */
export const Step = Schema.Struct({
  name: Schema.String,
  type: Schema.Literals(["step", "sleep", "signal"]),
  state: Schema.Literals(["waiting", "done", "timed-out"]),
  /** A step's result, or a signal's data. */
  value: Json,
  startedAt: Schema.NullOr(Timestamp),
  endedAt: Schema.NullOr(Timestamp),
  /** When a sleep is over, or a wait runs out. */
  deadline: Schema.NullOr(Timestamp)
}).annotate({ identifier: "Step" })
export type Step = typeof Step.Type

/** A job in a graph. `kind` and `state` are null for one that has been pruned or erased. */
export const Node = Schema.Struct({
  id: JobId,
  kind: Schema.NullOr(Schema.String),
  state: Schema.NullOr(State),
  /** Whether it has dependencies or dependents that the graph leaves out. */
  more: Schema.Boolean
}).annotate({ identifier: "GraphNode" })
export type Node = typeof Node.Type

/** The jobs around one job. In each edge `to` depends on `from`, and `met` says that `from` no longer holds it back. */
export const Graph = Schema.Struct({
  nodes: Schema.Array(Node),
  edges: Schema.Array(Schema.Struct({ from: JobId, to: JobId, met: Schema.Boolean })),
  /** The first job of its order key, if it waits behind that. */
  behind: Schema.NullOr(JobId)
}).annotate({ identifier: "Graph" })
export type Graph = typeof Graph.Type
