import { expect } from "@effect/vitest"
import { Catalog, Sum, Variant } from "@pinwork/domain"
import { Applications, ConfigStore } from "@pinwork/store"
import { Effect, Random, Schema } from "effect"
import { scene, suite, Target } from "./Harness.ts"

const kinds = Array.from({ length: 12 }, (_, index) => Variant.make(`Kind${index}`, { n: Schema.Int }))
const unknownKind = kinds[1]
const NewerTarget = Target.next({ url: Schema.String }, ({ host }) => ({ url: host }))
const catalog = Catalog.make({ configs: Target, jobs: Sum.make(...kinds.filter((kind) => kind !== unknownKind)) })

/** Most fall on the first few. */
const skewed = (size) => Effect.map(Random.next, (draw) => Math.floor(draw ** 3 * size))

suite("A claim over many kinds", (it) => {
  it.effect.each([
    { apps: 4, cap: null, longest: 30 },
    { apps: 4, cap: 9, longest: 30 },
    { apps: 60, cap: 2, longest: 3 },
    { apps: 60, cap: 9, longest: 12 }
  ])("takes exactly the most urgent jobs that it knows, of $apps applications capped at $cap", (size) =>
    Effect.gen(function* () {
      const { jobs, leases, queue, configure } = yield* scene
      const store = yield* ConfigStore
      yield* configure({ concurrencyPerApp: size.cap })
      let waiting = []
      for (let n = 0; n < 120; n++) {
        const app = `${queue}-${yield* skewed(size.apps)}`
        yield* (yield* Applications).ensure(app)
        const [kind, length] = [kinds[yield* skewed(12)], 1 + (yield* skewed(size.longest))]
        const priority = yield* Random.nextIntBetween(0, 2)
        const tooNew = (yield* Random.next) < 0.2
        const pin = tooNew ? store.put(NewerTarget, { url: "a" }, { app }) : store.put(Target, { host: "a" }, { app })
        const config = (yield* pin).address
        const requests = Array.from({ length }, () => ({ payload: { n }, queue, priority, config }))
        const enqueued = yield* jobs.enqueueMany(kind, requests, { app })
        if (!tooNew && kind !== unknownKind) waiting.push(...enqueued.map(({ id }) => ({ id, app, priority })))
      }
      waiting.sort((a, b) => b.priority - a.priority)

      // The last claim's jobs go on running during the next, so some applications are at their cap.
      let running = []
      while (waiting.length > 0) {
        const max = yield* Random.nextIntBetween(1, 40)
        const hasRoom = (job, at) =>
          [...running.map(({ job }) => job), ...waiting.slice(0, at)].filter(({ app }) => app === job.app).length <
          (size.cap ?? Infinity)
        const expected = waiting.filter(hasRoom).slice(0, max)
        const taken = yield* leases.acquire(catalog, { queue, max })
        expect(taken.map(({ job }) => job.id)).toEqual(expected.map(({ id }) => id))
        yield* leases.settleMany(running.map(({ lease }) => ({ lease, outcome: "complete" })))
        running = taken
        waiting = waiting.filter((job) => !expected.includes(job))
      }
      expect(yield* leases.acquire(catalog, { queue, max: 40 })).toEqual([])
    }).pipe(Random.withSeed(1))
  )
})
