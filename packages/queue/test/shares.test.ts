import { expect } from "@effect/vitest"
import { Catalog, Sum, Variant } from "@pinwork/domain"
import { Applications } from "@pinwork/store"
import { Effect, Random, Schema } from "effect"
import { scene, suite, Target } from "./Harness.ts"

const kinds = Array.from({ length: 12 }, (_, index) => Variant.make(`Kind${index}`, { n: Schema.Int }))
const catalog = Catalog.make({ configs: Target, jobs: Sum.make(...kinds) })

/** Most fall on the first few. */
const skewed = (size) => Effect.map(Random.next, (draw) => Math.floor(draw ** 3 * size))

suite("A claim over many kinds", (it) => {
  it.effect.each([null, 9])("takes exactly the most urgent jobs, with a cap of %s for each application", (cap) =>
    Effect.gen(function* () {
      const { jobs, leases, queue, configure } = yield* scene
      yield* configure({ concurrencyPerApp: cap })
      let waiting = []
      for (let n = 0; n < 60; n++) {
        const app = `${queue}-${yield* skewed(4)}`
        yield* (yield* Applications).ensure(app)
        const [kind, length] = [kinds[yield* skewed(12)], 1 + (yield* skewed(30))]
        const priority = yield* Random.nextIntBetween(0, 2)
        const requests = Array.from({ length }, () => ({ payload: { n }, queue, priority }))
        waiting.push(...(yield* jobs.enqueueMany(kind, requests, { app })).map(({ id }) => ({ id, app, priority })))
      }
      waiting.sort((a, b) => b.priority - a.priority)

      while (waiting.length > 0) {
        const max = yield* Random.nextIntBetween(1, 40)
        const expected = waiting
          .filter((job, at) => cap === null || waiting.slice(0, at).filter(({ app }) => app === job.app).length < cap)
          .slice(0, max)
        const taken = yield* leases.acquire(catalog, { queue, max })
        expect(taken.map(({ job }) => job.id)).toEqual(expected.map(({ id }) => id))
        yield* leases.settleMany(taken.map(({ lease }) => ({ lease, outcome: "complete" })))
        waiting = waiting.filter((job) => !expected.includes(job))
      }
    }).pipe(Random.withSeed(1))
  )
})
