/** The config store, against what a team would write with `pg`. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { BenchError } from "../harness/BenchError.ts"
import { contest } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { type Player, spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { type Goal, ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import type { Target } from "../players/store.ts"
import { amount, count } from "../report/format.ts"

const pools = { Pinwork: [10], pg: [10, 32] } as const

const race = Effect.fnUntraced(function* (
  goal: Goal,
  refs: number,
  play: (player: Player<"store">, target: Target, durationMs: number) => Effect.Effect<number, BenchError>
) {
  const [plan, postgres] = [yield* Plan, yield* Postgres]
  const durationMs = sized(plan, 2000, 500)
  const enter = Effect.fnUntraced(function* (store: Target["store"]) {
    const player = yield* spawn("store", store === "Pinwork" ? goal.key : undefined)
    const template = yield* postgres.template((url) => player("fill", { store, url, connections: 10 }, refs))
    const candidates = Arr.map(pools[store], (connections) => ({
      settings: `connections ${connections}`,
      turn: Effect.flatMap(postgres.database(template), ({ url }) =>
        Effect.all([play(player, { store, url, connections }, durationMs)])
      )
    }))
    return { name: store, candidates }
  })
  const entrants = yield* Effect.all([enter("Pinwork"), ...(plan.alone ? [] : [enter("pg")])], { concurrency: 2 })
  const figures = yield* contest([{ unit: "calls a second", better: "higher" }], entrants)
  const workload = `${amount(durationMs / 1000)} s a turn${refs > 0 ? `, over ${count(refs)} refs` : ""}`
  return { workload, figures, ratios: ratio(figures, goal) }
})

/** The baseline is one insert-or-select statement a call. */
export const configPut: Row = {
  key: "configPut",
  title: "Store a config, 32 callers, half of them repeats",
  measure: race({ key: "configPut", label: "Store a config", target: 2 }, 0, (player, target, durationMs) =>
    player("put", target, durationMs)
  )
}

const refs = 500

/** The baseline has a table per provider, and reads in two queries. */
export const refRead: Row = {
  key: "refRead",
  title: "Read a ref with its decoded config, 32 callers",
  measure: race({ key: "refRead", label: "Read a ref", target: 3 }, refs, (player, target, durationMs) =>
    player("read", target, refs, durationMs)
  )
}
