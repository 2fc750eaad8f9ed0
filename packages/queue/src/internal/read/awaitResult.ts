/** Waits for a job to end. */
import { InvalidRequest, Issue, Job } from "@pinwork/domain"
import { inRealTime } from "@pinwork/postgres/internal"
import type { InApp } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { selectJob } from "./jobRows.ts"

/** A job that was waited for ended without a result. */
export class JobUnsuccessful extends Schema.TaggedError<JobUnsuccessful>()("JobUnsuccessful", {
  id: Job.JobId,
  state: Job.RetryableState,
  lastError: Schema.NullOr(Schema.String)
}) {
  override get message(): string {
    return `Job ${this.id} ended as ${this.state}${this.lastError === null ? "" : `: ${Issue.printable(this.lastError)}`}`
  }
}

/** A job that was waited for had not ended when the time was up. The job itself goes on. */
export class JobUnfinished extends Schema.TaggedError<JobUnfinished>()("JobUnfinished", {
  id: Job.JobId,
  state: Job.State,
  timeoutMs: Schema.Number
}) {
  override get message(): string {
    return `Timed out after ${this.timeoutMs} ms of waiting for job ${this.id}, which is still ${this.state}`
  }
}

/** Where the job is, and how long to wait for it. */
export interface AwaitOptions extends InApp {
  /** By default there is no limit. */
  readonly timeoutMs?: number | undefined
}

const checkTimeout = InvalidRequest.validate(Schema.UndefinedOr(Job.DelayMs), "/timeoutMs")
const isUnsuccessful = Schema.is(Job.RetryableState)
const eagerlyAtFirst = Schedule.min([Schedule.exponential("10 millis", 1.5), Schedule.spaced("500 millis")])

/** Polls until a job has ended. When the time is up it looks once more, so a job that has ended never times out. */
export const awaitResult = Effect.fn("JobQueue.awaitResult")(function* (
  sql: SqlClient,
  id: string,
  options?: AwaitOptions
) {
  const timeoutMs = (yield* checkTimeout(options?.timeoutMs)) ?? Infinity
  const look = Effect.withTracerEnabled(selectJob(sql, id, options), false)
  const job = yield* look.pipe(
    Effect.repeat({ schedule: eagerlyAtFirst, until: ({ finishedAt }) => finishedAt !== null }),
    Effect.timeoutOrElse({ duration: timeoutMs, orElse: () => look }),
    inRealTime
  )
  if (job.finishedAt === null) return yield* new JobUnfinished({ id: job.id, state: job.state, timeoutMs })
  if (!isUnsuccessful(job.state)) return job.result
  return yield* new JobUnsuccessful({ id: job.id, state: job.state, lastError: job.errors.at(-1)?.message ?? null })
})
