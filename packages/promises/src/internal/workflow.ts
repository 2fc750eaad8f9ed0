/** A job's workflow methods, for an `async` handler. */
import type { Transaction } from "@pinwork/postgres"
import type { Worker } from "@pinwork/queue"
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks"
import type { TimeSpan } from "../Plain.ts"
import type { WorkflowMethods } from "../Steps.ts"
import type { Attempt } from "./Attempt.ts"
import { toPlain, toPlainError } from "./convert.ts"

/** The step whose work is running. A sleep or a wait takes its context, and so can refuse to wait for its own caller. */
const inStep = new AsyncLocalStorage<{ readonly attempt: Attempt<never>; readonly context: Context.Context<never> }>()

/** A step's work as an effect. It runs in its caller's async context, which a fiber does not keep. */
const effectOf = (attempt: Attempt<never>, work: () => unknown): Effect.Effect<unknown, unknown> => {
  const caller = new AsyncResource("pinwork.step")
  return Effect.withFiber(({ context }) =>
    attempt.run(() => caller.runInAsyncScope(() => inStep.run({ attempt, context }, work)))
  )
}

const suspending = <A>(attempt: Attempt<never>, effect: Effect.Effect<A, unknown>): Promise<A> => {
  const step = inStep.getStore()
  return attempt.suspending(step?.attempt === attempt ? Effect.provideContext(effect, step.context) : effect)
}

/** A transaction whose library may look for it in the async context of this call. */
const bound = (transaction: Transaction): Transaction =>
  typeof transaction?.query === "function"
    ? { query: AsyncResource.bind(transaction.query.bind(transaction)) }
    : transaction

const toPlainJob = toPlain(Stream.toAsyncIterable)

/** A class, since a literal with a symbol for a key takes V8's slow path, for every job. */
class Dependencies {
  readonly #jobs: Worker.RunningJob<unknown>["dependencies"]

  constructor(jobs: Worker.RunningJob<unknown>["dependencies"]) {
    this.#jobs = jobs
  }

  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    const plain = this.#jobs.pipe(Stream.map(toPlainJob), Stream.mapError(toPlainError))
    return Stream.toAsyncIterable(plain)[Symbol.asyncIterator]()
  }
}

/** The methods. */
export const workflowMethods = (job: Worker.RunningJob<unknown>, attempt: Attempt<never>): WorkflowMethods => {
  type Options = Worker.WaitOptions & { readonly schema: Worker.StepSchema }
  const dependencies: AsyncIterable<unknown> = new Dependencies(job.dependencies)
  const methods = {
    step: (name: string, work: () => unknown, options: Options) =>
      attempt.call(job.step(name, effectOf(attempt, work), options)),
    stepIn: (transaction: Transaction, name: string, work: () => unknown, options: Options) =>
      attempt.call(job.stepIn(bound(transaction), name, effectOf(attempt, work), options)),
    sleep: (name: string, duration: TimeSpan) => suspending(attempt, job.sleep(name, duration)),
    waitForSignal: (name: string, options: Options) =>
      suspending(attempt, Effect.map(job.waitForSignal(name, options), Option.getOrUndefined)),
    dependencies
  }
  // What JSON or a schema makes of a value is known to the types, and to no code.
  return methods as WorkflowMethods
}
