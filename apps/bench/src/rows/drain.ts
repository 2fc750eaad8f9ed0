/** How fast waiting jobs are worked. */
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { type Goal, ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import type { Target } from "../players/Session.ts"
import { count } from "../report/format.ts"
import { drainMetrics, enterWith, type Entry, lineUp, onPostgres, onRedis, playerFor, shareOf } from "./lineUp.ts"

/** Has each entry drain the same backlog. */
export const race = Effect.fnUntraced(function* (
  goal: Goal,
  jobs: number,
  entries: ReadonlyArray<Entry>,
  reach: (target: Target) => Target = (target) => target
) {
  const entrants = yield* lineUp(
    entries,
    Effect.fnUntraced(function* (entry) {
      const share = shareOf(entry, jobs)
      const player = yield* playerFor(entry.queue, goal.key)
      return yield* enterWith(entry, share, (target) => player("drain", reach(target), share))
    })
  )
  const figures = yield* contest(drainMetrics, entrants)
  return { workload: `${count(jobs)} no-op jobs`, figures, ratios: ratio(onPostgres(figures), goal) }
})

// The configuration of graphile-worker's own performance page.
const graphile = (batch: number) => ({ concurrency: 24, connections: 25, batch })

/** The queues that can work thousands of jobs in a round trip, with the settings that each may try. */
const inBatches = ({ concurrency }: Plan["Service"]): ReadonlyArray<Entry> => [
  {
    queue: "Pinwork",
    tries: concurrency ? [{ concurrency }] : [{ concurrency: 1000 }, { concurrency: 2000 }, { concurrency: 4000 }]
  },
  { queue: "graphile-worker", tries: [graphile(500), graphile(1000), graphile(2000)] },
  {
    queue: "pg-boss",
    tries: [
      { concurrency: 2, batch: 2000 },
      { concurrency: 4, batch: 500 },
      { concurrency: 4, batch: 2000 }
    ]
  }
]

/** Each queue at the best of its settings. */
export const drain: Row = {
  key: "drain",
  title: "Drain, best settings each",
  measure: Plan.use((plan) =>
    race({ key: "drain", label: "Drain, best settings", target: 1.5 }, sized(plan, 100_000, 50_000), [
      ...inBatches(plan),
      {
        queue: "PersistedQueue",
        extra: true,
        tenth: true,
        tries: [
          { concurrency: 100, connections: 32, unprepared: true },
          { concurrency: 500, connections: 10, unprepared: true }
        ]
      },
      { queue: "BullMQ on Postgres", extra: true, tenth: true, tries: [{ concurrency: 10 }, { concurrency: 100 }] },
      ...onRedis({ tenth: plan.quick, tries: [{ concurrency: 100 }, { concurrency: 1000 }] })
    ])
  )
}

/** pg-boss sits this one out: by default each of its workers takes one job every two seconds. */
export const drainDefault: Row = {
  key: "drainDefault",
  title: "Drain at concurrency 24, everything else default",
  measure: Plan.use((plan) => {
    const tries = [{ concurrency: 24 }] as const
    return race({ key: "drainDefault", label: "Drain, concurrency 24", target: 5 }, sized(plan, 20_000, 8000), [
      { queue: "Pinwork", tries },
      { queue: "graphile-worker", tries },
      { queue: "PersistedQueue", tries, extra: true, tenth: true },
      { queue: "BullMQ on Postgres", tries, extra: true, tenth: true },
      ...onRedis({ tries, extra: true })
    ])
  })
}

const delayMs = 2

/** The queues that take a round trip for each job sit this one out. The bench's own checks take the short way. */
export const distantDrain: Row = {
  key: "distantDrain",
  title: `Drain with ${delayMs} ms added to each round trip`,
  measure: Effect.gen(function* () {
    const plan = yield* Plan
    const port = yield* (yield* spawn("distance"))("open", (yield* Postgres).url, delayMs)
    const goal = { key: "distantDrain", label: `Drain, ${delayMs} ms from the database`, target: 1 }
    return yield* race(goal, sized(plan, 100_000, 30_000), inBatches(plan), (target) => ({
      ...target,
      url: Object.assign(new URL(target.url), { host: `127.0.0.1:${port}` }).href,
      witnessUrl: target.url
    }))
  })
}
