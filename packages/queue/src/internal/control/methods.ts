/** Changes one job by hand. */
import { Conflict, InvalidRequest, Job } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import type { InApp } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { appOf } from "../application.ts"
import { checkId, selectJob } from "../read/jobRows.ts"
import { wake } from "../topics.ts"
import { requireDependencies } from "../workflows/dependencies/dependencyRows.ts"
import { makeChanges } from "./changes.ts"

/** Where a job is, and how to retry it. */
export interface RetryOptions extends InApp {
  /** An address or a ref. The job runs with that config, in place of the one that it had. */
  readonly repin?: string | undefined
}

const checkRepin = InvalidRequest.validate(Schema.UndefinedOr(Job.AddressOrRef), "/repin")
const isRetryable = Schema.is(Job.RetryableState)

/** `cancel`, `retry` and `run`. Each reads the job back before a worker can take it. */
export const makeControlMethods = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints
  const changes = yield* makeChanges

  const cancel = Effect.fn("JobQueue.cancel")(function* (id: string, options?: InApp) {
    yield* changes.cancel(yield* appOf(options), [yield* checkId(id)])
    const job = yield* selectJob(sql, id, options)
    if (job.state === "cancelled") return job
    return yield* new Conflict({ message: `Job ${id} is ${job.state}, and cannot be cancelled. Read it again` })
  }, sql.withTransaction)

  const retry = Effect.fn("JobQueue.retry")(function* (id: string, options?: RetryOptions) {
    const requeue = yield* changes.requeuer(yield* appOf(options), yield* checkRepin(options?.repin))
    const requeued = yield* requeue([yield* checkId(id)])
    const job = yield* selectJob(sql, id, options)
    if (requeued > 0) return job
    if (!isRetryable(job.state)) {
      const message = `Job ${id} is ${job.state}. Only a failed, cancelled or quarantined job can be retried`
      return yield* new Conflict({ message })
    }
    yield* requireDependencies(sql, job)
    const message = `Another unfinished job has the key of job ${id}. Cancel that one, or let it finish`
    return yield* new Conflict({ message })
  }, sql.withTransaction)

  const run = Effect.fn("JobQueue.run")(function* (id: string, options?: InApp) {
    yield* sql`SELECT pinwork.run_job(${yield* appOf(options)}, ${yield* Actor}, ${yield* checkId(id)})::text`
    const job = yield* selectJob(sql, id, options)
    if (job.state === "pending") return yield* Effect.as(wake(hints, [job.queue]), job)
    return yield* new Conflict({ message: `Job ${id} is ${job.state}. Only a pending job can be made due now` })
  }, sql.withTransaction)

  return { cancel, retry, run }
})
