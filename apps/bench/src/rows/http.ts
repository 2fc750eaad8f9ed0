/** The HTTP server. It has a process to itself, and so has its client. */
import * as Effect from "effect/Effect"
import type { BenchError } from "../harness/BenchError.ts"
import { contest, type Entrant } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { type Player, spawn } from "../harness/Player.ts"
import { Postgres, type Scratch } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { amount, count } from "../report/format.ts"
import { drainMetrics, enter, filled, playerFor } from "./lineUp.ts"

const serving = <A>(server: Player<"server">, start: Effect.Effect<A, BenchError>) =>
  Effect.acquireRelease(start, () => Effect.ignore(server("stop")))

/** The baseline replays Pinwork's own answer, and does nothing else. */
export const httpGet: Row = {
  key: "httpGet",
  title: "GET a config over HTTP with a token, 32 connections",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const durationMs = sized(plan, 2000, 600)
    const [client, server, bare] = [yield* spawn("client"), yield* spawn("server", "httpGet"), yield* spawn("server")]

    const template = yield* postgres.database()
    const resource = yield* serving(server, server("servePinwork", template.url)).pipe(
      Effect.flatMap((admin) => client("publish", admin)),
      Effect.scoped
    )
    const load = (port: number) => Effect.all([client("get", port, resource, durationMs)])

    const ours = postgres.database(template).pipe(
      Effect.flatMap(({ url }) => serving(server, server("servePinwork", url))),
      Effect.flatMap(({ port }) => load(port))
    )
    const theirs = Effect.flatMap(serving(bare, bare("serveBare", resource)), load)
    const entrants: ReadonlyArray<Entrant> = [
      { name: "Pinwork", candidates: [{ settings: "defaults", turn: ours }] },
      { name: "node:http", candidates: [{ settings: "the same headers and body", turn: theirs }] }
    ]
    const figures = yield* contest(
      [{ unit: "requests a second", better: "higher" }],
      entrants.slice(0, plan.alone ? 1 : 2)
    )
    return {
      workload: `${amount(durationMs / 1000)} s a turn`,
      figures,
      ratios: ratio(figures, { key: "httpGet", label: "GET a config", target: 0.5 })
    }
  })
}

const inFlight = 1000

/** Workers in any language: a request to lease some jobs, and another to settle them. The ratio's two sides have as many in flight. */
export const httpWorkers: Row = {
  key: "httpWorkers",
  title: "Drain by workers over HTTP",
  measure: Effect.gen(function* () {
    const [plan, postgres] = [yield* Plan, yield* Postgres]
    const jobs = sized(plan, 100_000, 50_000)
    const [client, server] = [yield* spawn("client"), yield* spawn("server", "httpWorkers")]
    const leasing = (name: string, template: Scratch, share: number, workers: number, max: number): Entrant => {
      const turn = Effect.gen(function* () {
        const { url } = yield* postgres.database(template)
        const admin = yield* serving(server, server("servePinwork", url))
        const before = yield* server("cpuMicros")
        const [rate, database] = yield* client("work", admin, url, { jobs: share, workers, max })
        return [rate, ((yield* server("cpuMicros")) - before) / share, database]
      })
      return {
        name,
        candidates: [{ settings: `${workers} workers, max ${max}${share < jobs ? "; a tenth of the jobs" : ""}`, turn }]
      }
    }

    const [template, player] = [yield* filled("Pinwork", jobs), yield* playerFor("Pinwork", "inProcess")]
    const inProcess = yield* enter({ queue: "Pinwork", tries: [{ concurrency: inFlight }] }, template, (target) =>
      player("drain", target, jobs)
    )
    const [of, against, few] = ["Over HTTP", "Pinwork in process", Math.ceil(jobs / 10)]
    const figures = yield* contest(drainMetrics, [
      { ...inProcess, name: against },
      leasing(of, template, jobs, 10, inFlight / 10),
      ...(plan.quick
        ? []
        : [
            leasing("Over HTTP, in small batches", template, jobs, 40, inFlight / 40),
            leasing("Over HTTP, one by one", yield* filled("Pinwork", few), few, 40, 1)
          ])
    ])
    return {
      workload: `${count(jobs)} no-op jobs`,
      figures,
      ratios: ratio(figures, { key: "httpWorkers", label: "Drain over HTTP", of, against, target: 0.4 })
    }
  })
}
