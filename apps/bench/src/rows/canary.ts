/** What a canary costs while it runs, and when it is taken back. Each row compares Pinwork with itself. */
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { count } from "../report/format.ts"
import { drainMetrics, enter } from "./lineUp.ts"

/** The same pinned jobs, with and without a canary that has drawn half of them and is being judged. */
export const canaryDrain: Row = {
  key: "canary",
  title: "Drain pinned jobs while a canary runs",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const jobs = sized(plan, 100_000, 30_000)
    const helper = yield* spawn("canary")
    const draining = Effect.fnUntraced(function* (name: string, canary: boolean) {
      const template = yield* postgres.template((url) => helper("fill", url, jobs, canary))
      const player = yield* spawn("queue", name.replaceAll(" ", "-"))
      const tries = [{ concurrency: plan.concurrency ?? 1000, configs: true }] as const
      const entrant = yield* enter({ queue: "Pinwork", tries }, template, (target) =>
        Effect.tap(player("drain", target, jobs), canary ? helper("checkCounted", target.url, jobs) : Effect.void)
      )
      return { ...entrant, name }
    })
    const [of, against] = ["with a canary", "without one"]
    const figures = yield* contest(drainMetrics, [yield* draining(against, false), yield* draining(of, true)])
    return {
      workload: `${count(jobs)} no-op jobs, pinned by a ref`,
      figures,
      ratios: ratio(figures, { key: "canary", label: "Drain while a canary runs", of, against, target: 0.85 })
    }
  })
}

const blockedMs = 1000

/** The canary's jobs are due later, so that they are all still there to be taken back. */
export const canaryTakeBack: Row = {
  key: "takeBack",
  title: "Take a canary's jobs back while the queue works",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const jobs = sized(plan, 100_000, 10_000)
    const player = yield* spawn("canary")
    const template = yield* postgres.template((url) => player("fill", url, 2 * jobs, true, 86_400_000))
    const slowest = { unit: "ms to start the slowest other job", better: "lower" } as const
    const figures = yield* contest(
      [slowest, { unit: "seconds to take all back", better: "lower" }],
      [yield* enter({ queue: "Pinwork", tries: [{}] }, template, ({ url }) => player("takeBack", url))]
    )
    const value = blockedMs / Math.max(...figures.flatMap(({ metric, samples }) => (metric === slowest ? samples : [])))
    return {
      workload: `About ${count(jobs)} waiting jobs on the candidate, and as many on the stable config`,
      figures,
      ratios: [
        { key: "takeBack", label: "The slowest job during a take-back", against: `${blockedMs} ms`, value, target: 1 }
      ]
    }
  })
}
