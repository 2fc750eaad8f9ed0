/** Changes jobs by hand. */
import { Conflict, InvalidRequest, Job, Limits } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import type { InApp } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { appOf, requireApp } from "../application.ts"
import { checkId, selectJob } from "../read/jobRows.ts"
import { cancelTopic, wake } from "../topics.ts"

const Queues = Schema.Array(Schema.String)
const decodeCancelled = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ was_running: Schema.Boolean, woken: Queues })])
)
const decodeRequeued = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ requeued: Schema.Int, queues: Queues })]))
const decodeIds = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ id: Schema.String })))
const checkFilter = InvalidRequest.validate(Job.RetryFilter)
const isRetryable = Schema.is(Job.RetryableState)

/** `cancel`, `retry` and `retryMany`. Each of the first two reads the job back before a worker can take it. */
export const makeControlMethods = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints

  const requeue = Effect.fnUntraced(function* (app: string, ids: ReadonlyArray<string>) {
    const [{ requeued, queues }] = decodeRequeued(
      yield* sql`SELECT * FROM pinwork.requeue_jobs(${app}, ${yield* Actor}, ${ids})`
    )
    yield* wake(hints, queues)
    return requeued
  })

  const cancel = Effect.fn("JobQueue.cancel")(function* (id: string, options?: InApp) {
    const [{ was_running, woken }] = decodeCancelled(
      yield* sql`SELECT * FROM pinwork.cancel_job(${yield* appOf(options)}, ${yield* Actor}, ${yield* checkId(id)})`
    )
    if (was_running) yield* hints.send(cancelTopic)
    yield* wake(hints, woken)
    const job = yield* selectJob(sql, id, options)
    if (job.state === "cancelled") return job
    return yield* new Conflict({ message: `Job ${id} is ${job.state}, and cannot be cancelled. Read it again` })
  }, sql.withTransaction)

  const retry = Effect.fn("JobQueue.retry")(function* (id: string, options?: InApp) {
    const requeued = yield* requeue(yield* appOf(options), [yield* checkId(id)])
    const job = yield* selectJob(sql, id, options)
    if (requeued > 0) return job
    return yield* new Conflict({
      message: isRetryable(job.state)
        ? `Another unfinished job has the key of job ${id}. Cancel that one, or let it finish`
        : `Job ${id} is ${job.state}. Only a failed, cancelled or quarantined job can be retried`
    })
  }, sql.withTransaction)

  const retryMany = Effect.fn("JobQueue.retryMany")(function* (filter: Job.RetryFilter, options?: InApp) {
    const app = yield* appOf(options)
    const { state, kind = null, queue = null } = yield* checkFilter(filter)
    yield* requireApp(sql, app)
    // Going up by id, a job that fails again at once is not met twice.
    for (let count = 0, after = "0"; ;) {
      const ids = decodeIds(
        yield* sql`
          SELECT f.id::text FROM pinwork.finished_jobs f
          WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app})
            AND state = ${state} AND state <> 'completed' AND f.id > ${after}
            AND kind = coalesce(${kind}, kind) AND queue = coalesce(${queue}, queue)
          ORDER BY f.id LIMIT ${Limits.batchItems}`
      ).map(({ id }) => id)
      const last = ids.at(-1)
      if (last === undefined) return count
      count += yield* requeue(app, ids)
      after = last
    }
  })

  return { cancel, retry, retryMany }
})
