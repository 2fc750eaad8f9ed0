/** Whether a server with a small heap goes on answering while it handles the heaviest requests. */
import * as Arr from "effect/Array"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { BenchError } from "../harness/BenchError.ts"
import { cappedServer } from "../harness/cappedServer.ts"
import { contest, type Entrant } from "../harness/contest.ts"
import { Postgres } from "../harness/Postgres.ts"
import type { Row } from "../harness/Row.ts"
import { median } from "../harness/statistics.ts"

const ceilingMs = 2000
const atOnce = 4

const documentOf = (kind: string, item: string, length: number): string =>
  `{"kind":"${kind}","data":[${`${item},`.repeat(length - 1)}${item}]}`

const batchOf = (field: string, length: number, document: (index: number) => string) =>
  Buffer.from(`{"items":[${Arr.makeBy(length, (index) => `{"${field}":${document(index)}}`).join()}]}`)

const dense = (index: number): string => documentOf("Any", "{}", 340_000 + index)

/** Four clients send the same request at once, while another asks for `/healthz`. All but one may be shed. */
export const heavy: Row = {
  key: "heavy",
  title: "Heavy requests, with a heap of 512 MB",
  measure: Effect.gen(function* () {
    const call = yield* cappedServer((yield* (yield* Postgres).database()).url)
    const sending = (name: string, route: string, status: number, body?: Uint8Array<ArrayBuffer>): Entrant => {
      const turn = Effect.gen(function* (): Effect.fn.Return<ReadonlyArray<number>, BenchError> {
        const waits: Array<number> = []
        const probe = Effect.timed(call("GET /healthz")).pipe(
          Effect.map(([elapsed]) => waits.push(Duration.toMillis(elapsed))),
          Effect.andThen(Effect.sleep("10 millis"))
        )
        const one = call(route, { ...(body && { body }), expect: [status, 429] })
        let isDone = false
        const all = Effect.replicateEffect(one, atOnce, { concurrency: atOnce }).pipe(
          Effect.ensuring(Effect.sync(() => void (isDone = true)))
        )
        yield* Effect.all([all, Effect.repeat(probe, { until: () => isDone })], { concurrency: 2 })
        return [Math.max(...waits)]
      })
      return { name, candidates: [{ settings: `\`${route}\``, turn }] }
    }

    const vast = Buffer.from(documentOf("Any", "{}", 3_000_000))
    const bad = batchOf("document", 1000, () => documentOf("Counts", '"a"', 3000))
    const figures = yield* contest(
      [{ unit: "ms, the longest wait for `/healthz`", better: "lower" }],
      [
        sending("A config of three million `{}`", "POST ~/configs", 413, vast),
        sending("1,000 configs with 3,000 faults each", "POST ~/configs/batch", 200, bad),
        sending("Eight configs of 340,000 `{}`", "POST ~/configs/batch", 200, batchOf("document", 8, dense)),
        sending("A page of those", "GET ~/configs", 200),
        sending("Eight such jobs", "POST ~/jobs/batch", 201, batchOf("payload", 8, dense)),
        sending("A lease of those", "POST /v1/leases", 200, Buffer.from('{"max":1000,"leaseMs":1000}'))
      ]
    )
    const value = ceilingMs / Math.max(...figures.map(({ samples }) => median(samples)))
    return {
      workload: `${atOnce} of each at once`,
      figures,
      ratios: [
        { key: "heavy", label: "`/healthz` beside heavy requests", against: `${ceilingMs} ms`, value, target: 1 }
      ]
    }
  })
}
