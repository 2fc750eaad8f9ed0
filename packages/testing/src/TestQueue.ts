/** Runs and inspects jobs in tests, with no sleeping and no polling. */
import { Conflict, Limits, type Sum, type TooLarge } from "@pinwork/domain"
import type { RowDecodeError } from "@pinwork/postgres"
import { ownSql } from "@pinwork/postgres/internal"
import { type JobQuery, JobQueue, type TypedJob, Worker } from "@pinwork/queue"
import type { InApp, LookupError } from "@pinwork/store"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** Runs everything that is due, and whatever that enqueues, on the workers of a layer. It counts the attempts. */
export const runUntilIdle: <A, E, R>(workers: Layer.Layer<A, E, R>) => Effect.Effect<number, E, R> = Worker.runUntilIdle

/** Lets time pass: every delayed, snoozed, sleeping and retrying job is due now, and every wait with a timeout runs out. */
export const skipDelays: Effect.Effect<void, SqlError, SqlClient> = Effect.flatMap(ownSql, (sql) =>
  Effect.asVoid(sql`
    WITH waits AS (UPDATE pinwork.job_steps SET deadline = now() WHERE ended_at IS NULL AND deadline > now())
    UPDATE pinwork.jobs SET run_at = date_trunc('milliseconds', now()) WHERE run_at > now()`)
)

/** Sends a job a signal. It fails if the job will not get it, since it has one of that name or its wait has run out. */
export const signal = Effect.fn("TestQueue.signal")(function* (
  id: string,
  name: string,
  data?: Schema.Json,
  options?: InApp
): Effect.fn.Return<void, LookupError | Conflict | TooLarge, JobQueue> {
  const { outcome } = yield* (yield* JobQueue).signal(id, name, data, options)
  if (outcome === "accepted") return
  const reason = outcome === "late" ? "its wait has timed out" : "it has one of that name already"
  return yield* new Conflict({ message: `Job ${id} will not get the signal "${name}": ${reason}` })
})

/** The jobs of a sum or a variant, oldest first and decoded, to assert on. They are the pending ones unless `state` says. */
export const enqueued = Effect.fn("TestQueue.enqueued")(function* <Jobs extends Sum.Any>(
  jobs: Jobs,
  query?: Pick<JobQuery, "app" | "queue" | "state">
): Effect.fn.Return<Array<TypedJob<Jobs>>, LookupError | RowDecodeError, JobQueue> {
  const queue = yield* JobQueue
  const found: Array<TypedJob<Jobs>> = []
  for (const { kind } of jobs.variants) {
    let cursor: string | undefined
    do {
      const page = yield* queue.list(jobs, { state: "pending", ...query, kind, cursor, limit: Limits.pageItems })
      for (const job of page.items) found.push(yield* Effect.fromResult(job))
      cursor = page.next ?? undefined
    } while (cursor !== undefined)
  }
  return found.sort((a, b) => (BigInt(a.id) < BigInt(b.id) ? -1 : 1))
})
