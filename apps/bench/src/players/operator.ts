/** The player that does what an operator does: limits groups, and searches a long history. */
import type { Job, QueueSettings } from "@pinwork/domain"
import { JobQueue, Queues, SearchIndex } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { SqlClient } from "effect/sql/SqlClient"
import { database, Noop } from "../queues/pinwork.ts"
import { inThousands, now } from "./load.ts"

const services = Layer.mergeAll(JobQueue.layer, Queues.layer)

const run = <A, E>(url: string, effect: Effect.Effect<A, E, JobQueue | Queues | SqlClient>): Promise<A> =>
  Effect.runPromise(Effect.provide(effect, Layer.provideMerge(services, database(url))))

/** Sets the queue's limits, then fills it with jobs that are dealt round the groups. */
export const fillGroups = (url: string, limits: QueueSettings.Patch, jobs: number, groups: number): Promise<unknown> =>
  run(
    url,
    Effect.gen(function* () {
      const { enqueueMany } = yield* JobQueue
      yield* (yield* Queues).configure("default", limits)
      const request = (payload: { readonly n: number }) => ({ payload, group: `customer-${payload.n % groups}` })
      yield* Effect.promise(() =>
        inThousands(jobs, 1, (payloads) => Effect.runPromise(enqueueMany(Noop, payloads.map(request))))
      )
    })
  )

/** Writes completed jobs straight into their table. Each has a key, and one of `customers` in its group and its payload. */
export const fillHistory = (url: string, jobs: number, customers: number): Promise<unknown> =>
  run(
    url,
    SqlClient.use(
      (sql) => sql`
        INSERT INTO pinwork.finished_jobs (
          id, run_at, created_at, finished_at, app_id, state, version, priority, attempt, max_attempts, timeout_ms,
          backoff_base_ms, backoff_max_ms, weight, app, queue, kind, payload, key, group_key
        )
        SELECT n, at, at, at, (SELECT id FROM pinwork.applications), 'completed', 1, 0, 1, 10, 900000, 1000, 3600000, 100,
               'default', 'default', 'Invoice', jsonb_build_object('invoice', n, 'customer', customer, 'currency', 'EUR'),
               'invoice-' || n, 'customer-' || customer
        FROM generate_series(1, ${jobs}::integer) n, LATERAL (
          SELECT now() - (${jobs}::integer - n) * interval '10 ms' AS at, n % ${customers}::integer AS customer
        ) made`
    )
  )

/** Builds the optional index, and gives the seconds that took. */
export const createIndex = async (url: string): Promise<number> => {
  const start = now()
  await run(url, SearchIndex.create)
  return (now() - start) / 1000
}

/** Reads pages until it has `wanted` jobs. It gives the milliseconds of all pages, those of the slowest, and their number. */
export const search = (url: string, filter: Job.Filter, wanted: number): Promise<ReadonlyArray<number>> =>
  run(
    url,
    Effect.gen(function* () {
      const { listDocuments } = yield* JobQueue
      const pages: Array<number> = []
      let found = 0
      for (let cursor: string | null | undefined; cursor !== null && found < wanted;) {
        const start = now()
        const page: { readonly items: ReadonlyArray<unknown>; readonly next: string | null } = yield* listDocuments({
          ...filter,
          cursor,
          limit: wanted - found
        })
        pages.push(now() - start)
        found += page.items.length
        cursor = page.next
      }
      if (found !== wanted) return yield* Effect.die(new Error(`The search found ${found} jobs, not ${wanted}`))
      return [pages.reduce((sum, ms) => sum + ms), Math.max(...pages), pages.length]
    })
  )
