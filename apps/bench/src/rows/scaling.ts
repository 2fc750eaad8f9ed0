/** Whether the time of a request grows in proportion to its size. Each is compared with one a tenth as large. */
import * as Arr from "effect/Array"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { BenchError } from "../harness/BenchError.ts"
import { type Call, cappedServer } from "../harness/cappedServer.ts"
import { contest, type Entrant } from "../harness/contest.ts"
import { connect, Postgres } from "../harness/Postgres.ts"
import type { Row } from "../harness/Row.ts"
import { median } from "../harness/statistics.ts"

const growth = 10
const payload = { kind: "Any" }

/** A server with `size` schedules, twice as many applications, and twenty times as many jobs, each in its own queue. */
const populated = Effect.fnUntraced(function* (size: number) {
  const { url } = yield* (yield* Postgres).database()
  const call = yield* cappedServer(url)
  const times = (count: number, each: (index: number) => Effect.Effect<void, BenchError>) =>
    Effect.forEach(Arr.range(1, count), each, { concurrency: 4, discard: true })

  const schedule = JSON.stringify({ cron: "0 0 1 1 *", job: { payload } })
  yield* times(size, (index) => call(`PUT ~/schedules/s${index}`, { body: schedule }))
  yield* times(2 * size, (index) => call(`PUT /v1/apps/a${index}`))
  yield* times(20, (batch) => {
    const items = Arr.makeBy(size, (index) => ({ payload, queue: `q${batch}-${index}` }))
    return call("POST ~/jobs/batch", { body: JSON.stringify({ items }) })
  })
  yield* Effect.scoped(Effect.flatMap(connect(url), (run) => run("VACUUM ANALYZE")))
  return { call, size }
})

const requests: Record<string, (call: Call, size: number) => Effect.Effect<void, BenchError>> = {
  "A page of 1,000 jobs": (call, size) => call(`GET ~/jobs?limit=${size}`),
  "A page of 1,000 schedules": (call, size) => call(`GET ~/schedules?limit=${size}`),
  "A filter over 2,000 applications and 20,000 jobs": (call) => call("GET /v1/jobs?queue=nope"),
  "`/metrics` with 20,000 queues": (call) => call("GET /metrics"),
  "20,000 objects under `uniqueItems`": (call, size) => {
    const document = { kind: "Unique", data: Arr.makeBy(20 * size, (id) => ({ id })) }
    return call("POST ~/configs", { body: JSON.stringify(document) })
  }
}

/** A ratio of 1 is exact proportion, and time that grew with the square of the size would give 0.1. */
export const scaling: Row = {
  key: "scaling",
  title: "Requests of ten times the size",
  measure: Effect.gen(function* () {
    const [small, large] = [yield* populated(100), yield* populated(100 * growth)]
    const entrants = Object.entries(requests).map(([name, request]): Entrant => {
      const turn = Effect.forEach([small, large], ({ call, size }) =>
        Effect.map(Effect.timed(request(call, size)), ([elapsed]) => Duration.toMillis(elapsed))
      )
      return { name, candidates: [{ settings: "defaults", turn }] }
    })
    const figures = yield* contest(
      [
        { unit: "ms at a tenth of the size", better: "lower" },
        { unit: "ms", better: "lower" }
      ],
      entrants
    )
    const ratios = entrants.map(({ name }) => {
      const [tenth = Number.NaN, whole = Number.NaN] = figures
        .filter(({ contestant }) => contestant === name)
        .map(({ samples }) => median(samples))
      const against = "ten times the time of a tenth"
      return { key: "scaling", label: name, against, value: (growth * tenth) / whole, target: 0.8 }
    })
    return { workload: "one request at a time", figures, ratios }
  })
}
