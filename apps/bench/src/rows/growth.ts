/** Whether Pinwork keeps its pace as its tables grow. Each row compares it with itself. */
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres, type Scratch } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import type { Crowd } from "../players/crowd.ts"
import { count } from "../report/format.ts"
import { enter, filled, jobsASecond } from "./lineUp.ts"

const draining = Effect.fnUntraced(function* (name: string, template: Scratch, jobs: number) {
  const { concurrency = 1000 } = yield* Plan
  const player = yield* spawn("queue", name.replaceAll(/\W+/g, "-"))
  const entrant = yield* enter({ queue: "Pinwork", tries: [{ concurrency }] }, { ...template, large: true }, (target) =>
    player("drain", target, jobs)
  )
  return { ...entrant, name }
})

const crowds: ReadonlyArray<Crowd> = ["finished", "due later", "of other kinds", "behind an orderKey"]

/** The other rows are older than the measured jobs and in the same queue, so they stand in the way if anything does. */
export const crowded: Row = {
  key: "crowded",
  title: "Drain with a million other rows present",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const [jobs, others] = [sized(plan, 100_000), sized(plan, 1_000_000)]
    const among = Effect.fnUntraced(function* (crowd: Crowd) {
      const template = yield* postgres.template(
        Effect.fnUntraced(function* (url) {
          yield* (yield* spawn("crowd"))("gather", url, crowd, others)
          yield* (yield* spawn("queue"))("fill", { queue: "Pinwork", url, settings: {} }, jobs)
        })
      )
      return yield* draining(crowd, template, jobs)
    })
    const against = "an empty table"
    const figures = yield* contest(
      [jobsASecond],
      [
        yield* draining(against, yield* filled("Pinwork", jobs), jobs),
        ...(yield* Effect.forEach(crowds, among, { concurrency: 2 }))
      ]
    )
    return {
      workload: `${count(jobs)} no-op jobs among ${count(others)} others`,
      figures,
      ratios: crowds.flatMap((of) =>
        ratio(figures, { key: "crowded", label: `Drain among jobs ${of}`, of, against, target: 0.8 })
      )
    }
  })
}

/** Whether a drain keeps its pace to the end of a long backlog. */
export const million: Row = {
  key: "million",
  title: "Drain a million jobs",
  measure: Effect.gen(function* () {
    const plan = yield* Plan
    const backlogOf = Effect.fnUntraced(function* (jobs: number) {
      return yield* draining(`${count(jobs)} jobs`, yield* filled("Pinwork", jobs), jobs)
    })
    const [few, many] = [yield* backlogOf(sized(plan, 100_000)), yield* backlogOf(sized(plan, 1_000_000))]
    const figures = yield* contest([jobsASecond], [few, many])
    return {
      workload: `${many.name} against ${few.name}`,
      figures,
      ratios: ratio(figures, { key: "million", label: `Drain ${many.name}`, of: many.name, target: 0.8 })
    }
  })
}
