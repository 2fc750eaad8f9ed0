/** What it costs to use promises in place of Effect. */
import * as Effect from "effect/Effect"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import type { Row } from "../harness/Row.ts"
import { race } from "./drain.ts"
import { commitLatency } from "./fromSql.ts"

const promises = "Pinwork with promises"

/** The same worker and the same settings, with an `async` handler and with an effect. */
export const promiseDrain: Row = {
  key: "promiseDrain",
  title: "Drain with an async handler",
  measure: Plan.use((plan) => {
    const tries = [{ concurrency: plan.concurrency ?? 2000 }] as const
    const goal = { key: "promiseDrain", label: "Drain with promises", of: promises, against: "Pinwork", target: 0.85 }
    return race(goal, sized(plan, 100_000, 50_000), [
      { queue: promises, tries },
      { queue: "Pinwork", tries }
    ])
  })
}

/** A job that `within` enqueued in a transaction of `pg`. */
export const withinLatency: Row = {
  key: "withinLatency",
  title: "Commit to handler start, for a job enqueued in the user's transaction",
  measure: Effect.flatMap(spawn("sql"), (producer) =>
    commitLatency(
      { key: "withinLatency", label: "Latency from a user's transaction, p50" },
      [{ queue: promises, tries: [{}] }],
      ({ url }, jobs, pauseMs) => producer("trickleWithin", url, jobs, pauseMs)
    )
  )
}
