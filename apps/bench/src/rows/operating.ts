/** What an operator's tools cost: limits for each group, searches, and the index for those. */
import type { Job, QueueSettings } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import { contest, type Entrant } from "../harness/contest.ts"
import { Plan, sized } from "../harness/Plan.ts"
import { spawn } from "../harness/Player.ts"
import { Postgres } from "../harness/Postgres.ts"
import { ratio } from "../harness/ratio.ts"
import type { Row } from "../harness/Row.ts"
import { amount, count } from "../report/format.ts"
import { drainMetrics, enter } from "./lineUp.ts"

const groupCount = 10_000
const unlimited = "No limit"

/** Drains jobs of many groups, under some limits, with or without the search index. */
const draining = Effect.fnUntraced(function* (
  name: string,
  jobs: number,
  limits: QueueSettings.Patch,
  indexed = false
) {
  const { concurrency = 1000 } = yield* Plan
  const template = yield* (yield* Postgres).template(
    Effect.fnUntraced(function* (url) {
      const operator = yield* spawn("operator")
      yield* operator("fillGroups", url, limits, jobs, groupCount)
      if (indexed) yield* operator("createIndex", url)
    })
  )
  const player = yield* spawn("queue", name.replaceAll(/\W+/g, "-"))
  const entrant = yield* enter({ queue: "Pinwork", tries: [{ concurrency }] }, template, (target) =>
    player("drain", target, jobs)
  )
  return { ...entrant, name }
})

const limited: Readonly<Record<string, QueueSettings.Patch>> = {
  "One at a time in each group": { concurrencyPerGroup: 1 },
  "100 a second in each group": { ratePerGroup: { limit: 100, perMs: 1000 } }
}

/** The limits are checked at every claim, and are loose enough that only their cost is measured. */
export const groups: Row = {
  key: "groups",
  title: "Drain with limits for each group",
  measure: Effect.gen(function* () {
    const jobs = sized(yield* Plan, 100_000, 30_000)
    const entrants = yield* Effect.forEach(
      Object.entries({ [unlimited]: {}, ...limited }),
      ([name, limits]) => draining(name, jobs, limits),
      { concurrency: 2 }
    )
    const figures = yield* contest(drainMetrics, entrants)
    return {
      workload: `${count(jobs)} no-op jobs, dealt round ${count(groupCount)} groups`,
      figures,
      ratios: Object.keys(limited).flatMap((of) =>
        ratio(figures, { key: "groups", label: `Drain, ${of.toLowerCase()}`, of, against: unlimited, target: 0.5 })
      )
    }
  })
}

/** What every job pays for the index. */
export const searchIndex: Row = {
  key: "searchIndex",
  title: "Drain with the search index",
  measure: Effect.gen(function* () {
    const jobs = sized(yield* Plan, 100_000, 30_000)
    const entrants = [yield* draining("Without it", jobs, {}), yield* draining("With it", jobs, {}, true)]
    return {
      workload: `${count(jobs)} no-op jobs in groups`,
      figures: yield* contest(drainMetrics, entrants),
      ratios: []
    }
  })
}

const jobsOfACustomer = 50

/** Each search runs until it has what it is after, which for all but the first lies at the far end of the table. */
export const search: Row = {
  key: "search",
  title: "Search a long history",
  measure: Effect.gen(function* () {
    const customers = sized(yield* Plan, 100_000, 4000)
    const jobs = customers * jobsOfACustomer
    const player = yield* spawn("operator", "search")
    const { url } = yield* (yield* Postgres).template((url) => player("fillHistory", url, jobs, customers))
    const searches: ReadonlyArray<readonly [name: string, filter: Job.Filter, wanted: number]> = [
      ["100 jobs by `data` that all have", { data: { currency: "EUR" } }, 100],
      ["The oldest job by its `key`", { key: "invoice-1" }, 1],
      ["A customer's jobs by `group`", { group: "customer-1" }, jobsOfACustomer],
      ["A customer's jobs by `data`", { data: { customer: 1 } }, jobsOfACustomer]
    ]
    const race = (suffix: string) =>
      contest(
        [
          { unit: "ms in all", better: "lower" },
          { unit: "ms, the slowest page", better: "lower" },
          { unit: "pages", better: "lower" }
        ],
        searches.map(([name, filter, wanted]): Entrant => ({
          name: name + suffix,
          candidates: [{ settings: `limit ${wanted}`, turn: player("search", url, filter, wanted) }]
        }))
      )
    const without = yield* race("")
    const seconds = yield* player("createIndex", url)
    return {
      workload: `${count(jobs)} completed jobs, ${jobsOfACustomer} for each customer. The index took ${amount(seconds)} s to build`,
      figures: [...without, ...(yield* race(", with the index"))],
      ratios: []
    }
  })
}
