import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { percentile } from "../harness/statistics.ts"
import { count } from "../report/format.ts"
import { enterWith, lineUp, onRedis, playerFor } from "./lineUp.ts"

/** Long enough for the job before to have settled. */
const pauseMs = 12

/** The first jobs of a turn open connections and prepare statements, and are not counted. */
const warmUp = 10

const p50 = { unit: "ms at p50", better: "lower" } as const
const p99 = { unit: "ms at p99", better: "lower" } as const

/** From the start of the enqueue call in one process to the start of the handler in another. */
export const latency: Row = {
  key: "latency",
  title: "Enqueue to handler start, on an idle queue, from another process",
  measure: Effect.gen(function* () {
    const jobs = sized(yield* Plan, 300, 100)
    const entrants = yield* lineUp(
      [
        { queue: "Pinwork", tries: [{}] },
        { queue: "graphile-worker", tries: [{}, { concurrency: 24, connections: 25, batch: 500 }] },
        { queue: "pg-boss", tries: [{ notify: true, batch: 500 }], extra: true },
        // No notification reaches it from another process.
        { queue: "PersistedQueue", tries: [{ pollMs: 10, unprepared: true }], extra: true },
        { queue: "BullMQ on Postgres", tries: [{}], extra: true },
        ...onRedis({ tries: [{}], extra: true })
      ],
      Effect.fnUntraced(function* (entry) {
        const worker = yield* playerFor(entry.queue, "latency-worker")
        const producer = yield* playerFor(entry.queue, "latency-producer")
        return yield* enterWith(
          entry,
          0,
          Effect.fnUntraced(function* (target) {
            yield* worker("listen", target, warmUp + jobs)
            const calls = yield* producer("trickle", target, warmUp + jobs, pauseMs)
            const waits = Arr.zipWith(calls, yield* worker("collectStarts"), (call, start) => start - call)
            return [0.5, 0.99].map((share) => percentile(waits.slice(warmUp), share))
          })
        )
      })
    )
    const figures = yield* contest([p50, p99], entrants)
    const goal = { key: "latency", against: "graphile-worker", target: 1 }
    return {
      workload: `${count(jobs)} jobs a turn, with ${pauseMs} ms between calls`,
      figures,
      ratios: [
        ...ratio(figures, { ...goal, label: "Latency, p50", unit: p50.unit }),
        ...ratio(figures, { ...goal, label: "Latency, p99", unit: p99.unit })
      ]
    }
  })
}
