import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { count } from "../report/format.ts"
import { enter, jobsASecond } from "./lineUp.ts"

/** Whether keeping suspects apart costs anything when one crash has made none. The time includes taking the jobs back. */
export const afterCrash: Row = {
  key: "afterCrash",
  title: "Drain after a worker died",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const jobs = sized(plan, 20_000, 10_000)
    const lost = Math.min(1000, jobs)
    const player = yield* spawn("queue")

    const entrant = Effect.fnUntraced(function* (name: string, crashed: boolean) {
      const template = yield* postgres.template(
        Effect.fnUntraced(function* (url) {
          yield* (yield* spawn("queue"))("fill", { queue: "Pinwork", url, settings: {} }, jobs)
          if (crashed) yield* (yield* spawn("crowd"))("abandon", url, lost)
        })
      )
      const entered = yield* enter({ queue: "Pinwork", tries: [{ concurrency: 24 }] }, template, (target) =>
        Effect.map(player("drain", target, jobs), ([rate]) => [rate])
      )
      return { ...entered, name }
    })

    const [of, against] = ["after the crash", "with no crash"]
    const figures = yield* contest([jobsASecond], [yield* entrant(against, false), yield* entrant(of, true)])
    return {
      workload: `${count(jobs)} no-op jobs, of which the worker was running ${count(lost)}`,
      figures,
      ratios: ratio(figures, { key: "afterCrash", label: "Drain after a worker died", of, against, target: 0.8 })
    }
  })
}
