import type { Worker } from "@pinwork/queue"
import * as Option from "effect/Option"
import type { RunningJob } from "../Handlers.ts"
import type { Attempt } from "./Attempt.ts"
import { workflowMethods } from "./workflow.ts"

const attemptOf = Symbol("attempt")

// One getter serves all jobs. V8 keeps a literal's own in the old generation, where it would hold each job until a full collection.
const signal: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: { readonly [attemptOf]: Attempt<never> }) {
    return this[attemptOf].signal
  }
}

/** A job as an `async` handler is given it. */
export const runningJob = <Config>(job: Worker.RunningJob<Config>, attempt: Attempt<never>): RunningJob<Config> => {
  const { step, stepIn, sleep, waitForSignal, dependencies } = workflowMethods(job, attempt)
  const fields: Omit<RunningJob<Config>, "signal"> & { readonly [attemptOf]: Attempt<never> } = {
    id: job.id,
    app: job.app,
    queue: job.queue,
    attempt: job.attempt,
    maxAttempts: job.maxAttempts,
    config: Option.getOrUndefined(job.config),
    configAddress: job.configAddress,
    onCandidate: job.onCandidate,
    step,
    stepIn,
    sleep,
    waitForSignal,
    dependencies,
    completeIn: (transaction, result) => attempt.call(job.completeIn(transaction, result)),
    progress: (value) => attempt.call(job.progress(value)),
    log: (message) => attempt.call(job.log(message)),
    [attemptOf]: attempt
  }
  // `defineProperty` does not add its key to the type.
  return Object.defineProperty(fields, "signal", signal) as typeof fields & Pick<RunningJob<Config>, "signal">
}
