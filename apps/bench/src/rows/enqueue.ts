/** How fast jobs get into an empty queue. */
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { amount, count } from "../report/format.ts"
import { enterWith, jobsASecond, lineUp, onPostgres, onRedis, playerFor, shareOf } from "./lineUp.ts"

/** One caller, with each library's call for many jobs. */
export const bulkEnqueue: Row = {
  key: "bulkEnqueue",
  title: "Bulk enqueue, 1,000 a call",
  measure: Effect.gen(function* () {
    const jobs = sized(yield* Plan, 100_000, 30_000)
    const entrants = yield* lineUp(
      [
        { queue: "Pinwork", tries: [{}] },
        { queue: "graphile-worker", tries: [{}] },
        { queue: "pg-boss", tries: [{}] },
        { queue: "PersistedQueue", tries: [{}], extra: true, tenth: true },
        { queue: "BullMQ on Postgres", tries: [{}], extra: true },
        ...onRedis({ tries: [{}] })
      ],
      Effect.fnUntraced(function* (entry) {
        const player = yield* playerFor(entry.queue, "bulkEnqueue")
        return yield* enterWith(entry, 0, (target) =>
          Effect.all([player("enqueueInBulk", target, shareOf(entry, jobs))])
        )
      })
    )
    const figures = yield* contest([jobsASecond], entrants)
    return {
      workload: `${count(jobs)} jobs from one caller`,
      figures,
      ratios: ratio(onPostgres(figures), { key: "bulkEnqueue", label: "Bulk enqueue", target: 1.5 })
    }
  })
}

/** The peers may have a connection for every caller, if that suits them better. */
export const singleEnqueue: Row = {
  key: "singleEnqueue",
  title: "32 callers enqueueing one job each",
  measure: Effect.gen(function* () {
    const durationMs = sized(yield* Plan, 2000, 400)
    const pools = [{ connections: 10 }, { connections: 32 }] as const
    const entrants = yield* lineUp(
      [
        { queue: "Pinwork", tries: [{}] },
        { queue: "graphile-worker", tries: pools },
        { queue: "pg-boss", tries: pools },
        { queue: "PersistedQueue", tries: pools },
        { queue: "BullMQ on Postgres", tries: pools, extra: true },
        ...onRedis({ tries: [{}], extra: true })
      ],
      Effect.fnUntraced(function* (entry) {
        const player = yield* playerFor(entry.queue, "singleEnqueue")
        return yield* enterWith(entry, 0, (target) => Effect.all([player("enqueueSingly", target, durationMs)]))
      })
    )
    const figures = yield* contest([jobsASecond], entrants)
    return {
      workload: `${amount(durationMs / 1000)} s a turn`,
      figures,
      ratios: ratio(onPostgres(figures), { key: "singleEnqueue", label: "Single enqueue, 32 callers", target: 2.5 })
    }
  })
}
