import type { Worker } from "@pinwork/queue"
import * as Option from "effect/Option"
import type { RunningJob } from "../Handlers.ts"
import type { Attempt } from "./Attempt.ts"
import { workflowMethods } from "./workflow.ts"

/** A job as an `async` handler is given it. */
export const runningJob = <Config>(job: Worker.RunningJob<Config>, attempt: Attempt<never>): RunningJob<Config> => ({
  id: job.id,
  app: job.app,
  queue: job.queue,
  attempt: job.attempt,
  maxAttempts: job.maxAttempts,
  config: Option.getOrUndefined(job.config),
  configAddress: job.configAddress,
  onCandidate: job.onCandidate,
  ...workflowMethods(job, attempt),
  completeIn: (transaction, result) => attempt.call(job.completeIn(transaction, result)),
  progress: (value) => attempt.call(job.progress(value)),
  log: (message) => attempt.call(job.log(message)),
  get signal() {
    return attempt.signal
  }
})
