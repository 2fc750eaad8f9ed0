import * as Schema from "effect/Schema"
import { Address } from "./Address.ts"
import { Input } from "./Config.ts"
import { int, int8 } from "./internal/scalars.ts"
import { Key } from "./Job.ts"
import { Name } from "./Name.ts"
import * as Nulls from "./Nulls.ts"
import { Expect, Message, RolloutNumber } from "./Rollout.ts"
import { Timestamp } from "./Timestamp.ts"

const longestMs = 30 * 24 * 3_600_000
const maxSteps = 20

/** A canary's id: a decimal string. */
export const CanaryId = int8("a canary's id, which is a whole number in a string")

/** Whether a canary runs, or how it ended. */
export const State = Schema.Literals(["running", "promoted", "rolled-back", "aborted"])
export type State = typeof State.Type

/** The candidate's share of the work, until it has had this much time and this many successes. */
export const Step = Schema.Struct({
  percent: int(1, 50),
  minMs: int(0, longestMs),
  minSuccesses: int(0, 1_000_000_000)
}).annotate({ identifier: "CanaryStep" })
export type Step = typeof Step.Type

/** What applies when a request does not say. */
export const defaults = {
  percents: [10, 25, 50],
  minMs: 5 * 60_000,
  minSuccesses: 100,
  deadlineMs: 24 * 3_600_000
} as const

const options = {
  steps: Schema.Array(
    Schema.Struct({
      percent: Step.fields.percent,
      minMs: Schema.optionalKey(Step.fields.minMs),
      minSuccesses: Schema.optionalKey(Step.fields.minSuccesses)
    })
  ).check(Schema.isBetweenLength(1, maxSteps, { expected: `from 1 to ${maxSteps} steps` })),
  deadlineMs: int(1, longestMs),
  expect: Expect,
  message: Message
}

/** How a canary is to run. `expect` is the ref's current rollout, and `message` goes to the promotion. */
export const Options = Schema.Struct({
  steps: Schema.optional(options.steps),
  deadlineMs: Schema.optional(options.deadlineMs),
  expect: Schema.optional(options.expect),
  message: Schema.optional(options.message)
})
export type Options = typeof Options.Type

/** A canary of exactly one of these: a new document, or a stored address. */
export const Request = Schema.Struct({
  document: Schema.optionalKey(Input),
  address: Schema.optionalKey(Address),
  steps: Schema.optionalKey(options.steps),
  deadlineMs: Schema.optionalKey(options.deadlineMs),
  expect: Schema.optionalKey(options.expect),
  message: Schema.optionalKey(options.message)
}).annotate({ identifier: "CanaryRequest" })
export type Request = typeof Request.Type

/** An ending by hand. With `id`, only that canary is ended, and never one that was started since. */
export const EndRequest = Schema.Struct({
  id: Schema.optionalKey(Nulls.refused(CanaryId)),
  message: Schema.optionalKey(Message)
}).annotate({ identifier: "CanaryEndRequest" })
export type EndRequest = typeof EndRequest.Type

/** Whoever reads a ref and is not a job: a host, a customer, a device. */
export const Subject = Key

/** How the config at an address worked for a subject. */
export const Outcome = Schema.Struct({ subject: Subject, address: Address, ok: Schema.Boolean }).annotate({
  identifier: "CanaryOutcome"
})
export type Outcome = typeof Outcome.Type

/** The outcomes of one side. */
export const Count = Schema.Struct({ succeeded: Schema.Int, failed: Schema.Int }).annotate({
  identifier: "CanaryCount"
})
export type Count = typeof Count.Type

/** A new config on trial beside a ref's current one. */
export const Canary = Schema.Struct({
  id: CanaryId,
  ref: Name,
  state: State,
  /** The ref's rollout when the canary started, whose config is `stable`. */
  rollout: RolloutNumber,
  stable: Address,
  candidate: Address,
  /** The candidate's share of new work: the step's while it runs, and then 100 or 0. */
  percent: Schema.Int,
  steps: Schema.Array(Step),
  /** The step that it is in, or ended in, from 1. */
  step: Schema.Int,
  stepStartedAt: Timestamp,
  /** The candidate's successes during that step. */
  stepSuccesses: Schema.Int,
  /** What the step still needs, in words. */
  waitingFor: Schema.NullOr(Schema.String),
  counts: Schema.Struct({ stable: Count, candidate: Count }),
  /** How strongly the failures speak against the candidate. It starts at 1, and at `threshold` the canary is rolled back. */
  evidence: Schema.Finite,
  threshold: Schema.Finite,
  /** Why it ended. While it runs this is null, unless it cannot go on without help. */
  reason: Schema.NullOr(Schema.String),
  message: Schema.NullOr(Schema.String),
  createdAt: Timestamp,
  deadlineAt: Timestamp,
  endedAt: Schema.NullOr(Timestamp)
}).annotate({ identifier: "Canary" })
export type Canary = typeof Canary.Type
