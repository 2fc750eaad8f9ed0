/** Runs one canary after another on one ref, with jobs enqueued by its name all the while. */
import { Canary, Job, Rollout } from "@pinwork/domain"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import { randomUUID } from "node:crypto"
import { brokenBuilds, soundBuilds } from "../catalog.ts"
import type { Journal } from "../Evidence.ts"
import type { Http, Refused } from "./Http.ts"

const [app, ref] = ["shop", "tried"]
const batchSize = 60
const steps = [25, 50].map((percent) => ({ percent, minMs: 0, minSuccesses: 5 }))

const Batch = Schema.Struct({ items: Schema.Array(Job.Receipt) })
const release = (build: number) => ({ kind: "Release", data: { build } })

/** In turn: a broken candidate, a sound one, and a broken one that is aborted by hand. It ends the one under way. */
export const keepTrying = Effect.fnUntraced(function* (
  http: Http,
  journal: Journal,
  isOver: () => boolean
): Effect.fn.Return<void, Refused> {
  const post = <A>(route: string, body: unknown, answer: Schema.Codec<A, unknown>) =>
    http.call({ method: "POST", path: `/v1/apps/${app}/${route}`, body, answer, idempotencyKey: randomUUID() })
  const status = http.call({ path: `/v1/apps/${app}/refs/${ref}/canary`, answer: Canary.Canary })

  // The plan's serial numbers are positive.
  let serial = 0
  const send = Effect.gen(function* () {
    const serials = Arr.makeBy(batchSize, () => --serial)
    const items = serials.map((n) => ({ payload: { kind: "Tried", data: { n } }, config: ref }))
    const receipts = (yield* post("jobs/batch", { items }, Batch)).items
    journal.jobs.push(...serials.map((n, index) => ({ n, kind: "Tried" as const, app, id: receipts[index]?.id })))
  })

  // The evidence may have been quicker.
  const abort = Effect.catchIf(
    post(`refs/${ref}/canary/abort`, {}, Canary.Canary),
    ({ code }) => code === "conflict",
    () => Effect.void
  )

  const first = yield* post(`refs/${ref}/rollouts`, { document: release(soundBuilds) }, Rollout.Rollout)
  journal.rollouts.push({ app, ref, number: first.number, address: first.address, build: soundBuilds })

  for (let round = 1; !isOver() || round <= 3; round++) {
    const build = round + (round % 3 === 2 ? soundBuilds : brokenBuilds)
    yield* post(`refs/${ref}/canary`, { document: release(build), steps }, Canary.Canary)
    if (round % 3 === 0) yield* Effect.all([send, abort, send], { concurrency: 3 })
    const canary = yield* Effect.repeat(Effect.andThen(send, status), {
      until: ({ state }) => state !== "running",
      schedule: Schedule.spaced("700 millis")
    })
    journal.canaries.push({ ...canary, build })
    if (canary.state === "promoted") {
      journal.rollouts.push({ app, ref, number: canary.rollout + 1, address: canary.candidate, build })
    }
  }
})
