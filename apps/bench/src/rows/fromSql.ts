/** Jobs that are enqueued by an SQL function, in a transaction that the queue's library knows nothing of. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { BenchError } from "../harness/BenchError.ts"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { type Goal, ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { median, percentile } from "../harness/statistics.ts"
import type { Target } from "../players/Session.ts"
import { amount, count } from "../report/format.ts"
import { enter, type Entry, filled, jobsASecond, lineUp, playerFor } from "./lineUp.ts"

const pinwork = (notify: boolean): string =>
  `SELECT pinwork.enqueue('Noop', $1, queue => 'default', notify => ${notify})`
const graphile = "SELECT FROM graphile_worker.add_job('noop', $1)"

const entries = [
  { queue: "Pinwork", tries: [{}] },
  { queue: "graphile-worker", tries: [{}], extra: true }
] as const

/** How long each transaction stays open after its enqueue. */
const pauseMs = 12
const warmUp = 10
const targetMs = 100

/** From the sending of `COMMIT` in one process to the start of the handler in another. `produce` gives the commits' times. */
export const commitLatency = Effect.fnUntraced(function* (
  goal: Pick<Goal, "key" | "label">,
  entries: ReadonlyArray<Entry>,
  produce: (target: Target, jobs: number, pauseMs: number) => Effect.Effect<ReadonlyArray<number>, BenchError>
) {
  const jobs = sized(yield* Plan, 200, 40)
  const entrants = yield* lineUp(
    entries,
    Effect.fnUntraced(function* (entry) {
      const worker = yield* playerFor(entry.queue, goal.key)
      return yield* enter(
        entry,
        yield* filled(entry.queue, 0),
        Effect.fnUntraced(function* (target) {
          yield* worker("listen", target, warmUp + jobs)
          const commits = yield* produce(target, warmUp + jobs, pauseMs)
          const waits = Arr.zipWith(commits, yield* worker("collectStarts"), (commit, start) => start - commit)
          return [0.5, 0.99].map((share) => percentile(waits.slice(warmUp), share))
        })
      )
    })
  )
  const figures = yield* contest(
    [
      { unit: "ms at p50", better: "lower" },
      { unit: "ms at p99", better: "lower" }
    ],
    entrants
  )
  const value = targetMs / median(figures[0]?.samples ?? [])
  return {
    workload: `${count(jobs)} transactions a turn, each open for ${pauseMs} ms, with an idle worker`,
    figures,
    ratios: [{ ...goal, against: `${targetMs} ms`, value, target: 1 }]
  }
})

/** That latency for each queue's own SQL function. */
export const sqlLatency: Row = {
  key: "sqlLatency",
  title: "Commit to handler start, for a job enqueued from SQL",
  measure: Effect.flatMap(spawn("sql"), (producer) =>
    commitLatency({ key: "sqlLatency", label: "Latency from SQL, p50" }, entries, ({ queue, url }, jobs, pauseMs) =>
      producer("trickle", url, queue === "Pinwork" ? pinwork(true) : graphile, jobs, pauseMs)
    )
  )
}

/** What waking workers costs commits: they would wait in line if each one notified. */
export const sqlEnqueue: Row = {
  key: "sqlEnqueue",
  title: "32 connections enqueueing from SQL, one job a commit",
  measure: Effect.gen(function* () {
    const durationMs = sized(yield* Plan, 2000, 400)
    const player = yield* spawn("sql")
    const entrant = Effect.fnUntraced(function* (entry: Entry, statement: string) {
      return yield* enter(entry, yield* filled(entry.queue, 0), (target) =>
        Effect.all([player("commitSingly", target, statement, durationMs)])
      )
    })
    const entrants = yield* lineUp(entries, (entry) =>
      entrant(entry, entry.queue === "Pinwork" ? pinwork(true) : graphile)
    )
    const silent = { ...(yield* entrant(entries[0], pinwork(false))), name: "Pinwork with no NOTIFY" }
    const figures = yield* contest([jobsASecond], [...entrants, silent])
    return {
      workload: `${amount(durationMs / 1000)} s a turn`,
      figures,
      ratios: ratio(figures, { key: "sqlEnqueue", label: "Enqueue from SQL", against: silent.name, target: 0.85 })
    }
  })
}
