import type { Conflict, Job, LeaseLost, Variant, Workflow } from "@pinwork/domain"
import type { NotInTransaction, Transaction } from "@pinwork/postgres"
import type * as Duration from "effect/Duration"
import type * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import type * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import type * as Stream from "effect/Stream"
import type { FailForGood } from "../../Outcome.ts"

/** A schema for a step's result or a signal's data: one of Effect's, or of Zod, Valibot or ArkType. */
export type StepSchema = Schema.Codec<unknown, unknown> | Variant.StandardSchema<unknown, unknown>

/** What a step with this schema must succeed with. */
export type StepInput<S> = S extends { readonly Type: infer A; readonly ast: unknown }
  ? A
  : S extends Variant.StandardSchema<infer Input, unknown>
    ? Input
    : never

/** What a step or a wait with this schema gives. */
export type StepOutput<S> = S extends { readonly Type: infer A; readonly ast: unknown }
  ? A
  : S extends Variant.StandardSchema<unknown, infer Output>
    ? Output
    : never

/** Every way a step can fail, besides its work. `FailForGood` is for what no retry can mend: its name, or a limit. */
export type StepError = FailForGood | Workflow.InvalidStep | LeaseLost | SqlError

/** Runs work unless an earlier attempt saved its result, and gives what is saved. */
export interface Step {
  <A, E, R>(name: string, work: Effect.Effect<A, E, R>): Effect.Effect<Workflow.Saved<A>, E | StepError, R>
  <S extends StepSchema, E, R>(
    name: string,
    work: Effect.Effect<NoInfer<StepInput<S>>, E, R>,
    options: { readonly schema: S }
  ): Effect.Effect<StepOutput<S>, E | StepError, R>
}

/** How long to wait for a signal. The first wait fixes the deadline. */
export interface WaitOptions {
  readonly timeoutMs?: number | undefined
}

/** What a handler can do as part of a workflow. */
export interface WorkflowMethods {
  /** Runs `work` and saves its result, which later attempts get in its place. So it never runs after it has been saved. */
  readonly step: Step
  /** `step`, with `work` in the transaction that saves its result, so that its writes commit exactly once. */
  readonly stepWith: Step
  /** `step`, with its result saved in a transaction of another library, in which `work` does its writes. */
  stepIn<A, E, R>(
    transaction: Transaction,
    name: string,
    work: Effect.Effect<A, E, R>
  ): Effect.Effect<Workflow.Saved<A>, E | StepError | NotInTransaction, R>
  stepIn<S extends StepSchema, E, R>(
    transaction: Transaction,
    name: string,
    work: Effect.Effect<NoInfer<StepInput<S>>, E, R>,
    options: { readonly schema: S }
  ): Effect.Effect<StepOutput<S>, E | StepError | NotInTransaction, R>
  /** Gives the job back for this long, using no attempt. The handler is interrupted, and later runs again from its start. */
  sleep(name: string, duration: Duration.Input): Effect.Effect<void, FailForGood>
  /** Gives the job back in the same way until the signal has come, and gives its data; or none if the wait ran out. */
  waitForSignal(name: string, options?: WaitOptions): Effect.Effect<Option.Option<Schema.Json>, FailForGood>
  waitForSignal<S extends StepSchema>(
    name: string,
    options: WaitOptions & { readonly schema: S }
  ): Effect.Effect<Option.Option<StepOutput<S>>, FailForGood | Workflow.InvalidStep>
  /** The jobs that this one waited for, oldest first and read a page at a time. It fails if one has been erased. */
  readonly dependencies: Stream.Stream<Job.Job, Conflict | SqlError>
}
