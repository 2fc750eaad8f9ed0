/** Workflows: steps against DBOS, and jobs that wait for many. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import type { Target } from "../players/workflow.ts"
import { count } from "../report/format.ts"
import { filled } from "./lineUp.ts"

const tries = {
  Pinwork: [
    { inFlight: 100, connections: 10 },
    { inFlight: 500, connections: 10 }
  ],
  DBOS: [
    { inFlight: 100, connections: 10 },
    { inFlight: 100, connections: 40 },
    { inFlight: 500, connections: 20 }
  ]
} as const

/** One process starts the workflows and runs them. A caller starts its next when its last has returned. */
export const steps: Row = {
  key: "steps",
  title: "Workflows of three steps, best settings each",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const workflows = sized(plan, 5000, 1000)
    const enter = Effect.fnUntraced(function* (library: Target["library"]) {
      const player = yield* spawn("workflow", library === "Pinwork" ? "steps" : undefined)
      const template = yield* postgres.template((url) =>
        player("threeSteps", { library, url, ...tries[library][0] }, 0)
      )
      const candidates = Arr.map(tries[library], (settings) => ({
        settings: `${settings.inFlight} in flight, connections ${settings.connections}`,
        turn: Effect.flatMap(postgres.database(template), ({ url }) =>
          Effect.all([player("threeSteps", { library, url, ...settings }, workflows)])
        )
      }))
      return { name: library, candidates }
    })
    const entrants = yield* Effect.all([enter("Pinwork"), ...(plan.alone ? [] : [enter("DBOS")])], { concurrency: 2 })
    const figures = yield* contest([{ unit: "workflows a second", better: "higher" }], entrants)
    return {
      workload: `${count(workflows)} workflows, each started by a call of its own`,
      figures,
      ratios: ratio(figures, { key: "steps", label: "Workflows of three steps", target: 3 })
    }
  })
}

/** If the cost grows in proportion, a part of the larger takes as long as a part of the smaller. */
export const fanIn: Row = {
  key: "fanIn",
  title: "A job that waits for many",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const [player, template] = [yield* spawn("workflow", "fanIn"), yield* filled("Pinwork", 0)]
    const enter = (parts: number) => ({
      name: `${count(parts)} parts`,
      candidates: Arr.of({
        settings: "concurrency 1000",
        turn: Effect.flatMap(postgres.database(template), ({ url }) => Effect.all([player("fanIn", url, parts)]))
      })
    })
    const [small, large] = [enter(sized(plan, 10_000, 2000)), enter(sized(plan, 100_000, 20_000))]
    const figures = yield* contest([{ unit: "µs a part", better: "lower" }], [small, large])
    return {
      workload: "from the first enqueue until the last job has read every part's result",
      figures,
      ratios: ratio(figures, { key: "fanIn", label: `A fan-in of ${large.name}`, of: large.name, target: 0.75 })
    }
  })
}
