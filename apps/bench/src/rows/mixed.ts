/** Whether Pinwork keeps its pace on work as it comes in a real system. The row compares it with itself. */
import * as Effect from "effect/Effect"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import type { Mix } from "../players/mix.ts"
import { count } from "../report/format.ts"
import { drainMetrics, enter, playerFor } from "./lineUp.ts"

const against = "plain jobs"

const mixes: ReadonlyArray<{ key: string; name: string; target: number; mix: Mix }> = [
  { key: "manyKinds", name: "40 kinds", target: 0.7, mix: { kinds: 40 } },
  { key: "manyApps", name: "200 applications", target: 0.7, mix: { apps: 200 } },
  { key: "manyConfigs", name: "200 pinned configs", target: 0.7, mix: { configs: 200 } },
  { key: "limitedQueue", name: "a queue limited to 1,000", target: 0.7, mix: { limits: { concurrency: 1000 } } },
  { key: "orderKeys", name: "1,000 order keys", target: 0.5, mix: { orderKeys: 1000 } },
  {
    key: "appCaps",
    name: "200 applications capped at 10",
    target: 0.5,
    mix: { apps: 200, limits: { concurrencyPerApp: 10 } }
  },
  { key: "tooNew", name: "100,000 too-new jobs in front", target: 0.5, mix: { tooNew: 100_000 } }
]

/** One process plays every mix, so that all have the same warm code. */
export const mixed: Row = {
  key: "mixed",
  title: "Drain mixed work at concurrency 100",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const jobs = sized(plan, 40_000, 12_000)
    const [filler, player] = [yield* spawn("mix"), yield* playerFor("Pinwork", "mixed")]
    const entrants = yield* Effect.forEach(
      [{ name: against, mix: {} }, ...mixes],
      Effect.fnUntraced(function* ({ name, mix }: { name: string; mix: Mix }) {
        const template = yield* postgres.template((url) => filler("fill", url, mix, jobs))
        const knows = { kinds: mix.kinds ?? 1, configs: (mix.configs ?? mix.tooNew) !== undefined }
        const entrant = yield* enter({ queue: "Pinwork", tries: [{ concurrency: 100 }] }, template, (target) =>
          player("drain", { ...target, settings: { ...target.settings, ...knows } }, jobs)
        )
        return { ...entrant, name }
      })
    )
    const figures = yield* contest(drainMetrics, entrants)
    return {
      workload: `${count(jobs)} no-op jobs`,
      figures,
      ratios: mixes.flatMap(({ key, name, target }) =>
        ratio(figures, { key, label: `Drain with ${name}`, of: name, against, target })
      )
    }
  })
}
