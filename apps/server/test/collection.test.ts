import { expect, layer } from "@effect/vitest"
import { Partitions } from "@pinwork/partitions"
import { ConfigStore } from "@pinwork/store"
import { Array, Effect, Layer } from "effect"
import { Api, expectProblem, ping, webhook } from "./Harness.ts"

const collect = ConfigStore.use((store) => store.collect({ grace: 0 }))

layer(Layer.provideMerge(Partitions.layer, Api.layer()), { excludeTestServices: true })("collection", (it) => {
  it.effect("leaves the configs of waiting jobs, finished jobs and schedules", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const store = (url) => Effect.map(api.post(`${app}/configs`, webhook(url)), ({ body }) => body.address)
      const [waiting, finished, scheduled, loose] = yield* Effect.forEach(["a", "b", "c", "d"], store)
      yield* api.post(`${app}/jobs`, { ...ping, config: waiting })
      const { id } = (yield* api.post(`${app}/jobs`, { ...ping, config: finished })).body
      yield* api.post(`${app}/jobs/${id}/cancel`)
      yield* api.put(`${app}/schedules/yearly`, { cron: "@yearly", job: { ...ping, config: scheduled } })
      // The server now has it in its cache, which a pin must not go by.
      yield* api.get(`${app}/configs/${loose}`)

      yield* collect
      const kept = (yield* api.get(`${app}/configs`)).body.items.map(({ address }) => address)
      expect(kept.toSorted()).toEqual([waiting, finished, scheduled].toSorted())
      expectProblem(yield* api.post(`${app}/jobs`, { ...ping, config: loose }), 404, "not-found")
    })
  )

  it.effect("with no grace at all, racing with enqueues never leaves a job without its config", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const pinned = Effect.fnUntraced(function* (url) {
        while (true) {
          const { address } = (yield* api.post(`${app}/configs`, webhook(url))).body
          const enqueued = yield* api.post(`${app}/jobs`, { ...ping, queue: "racing", config: address })
          if (enqueued.status === 201) return
          expectProblem(enqueued, 404, "not-found")
        }
      })
      const urls = Array.makeBy(100, (n) => `url-${n}`)
      yield* Effect.raceFirst(
        Effect.forEach(urls, pinned, { concurrency: 8 }),
        Effect.forever(Effect.delay(collect, "20 millis"))
      )

      yield* collect
      const { items } = (yield* api.post("/v1/leases", { queue: "racing", max: 1000 })).body
      expect(items.map(({ config }) => config.data.url).toSorted()).toEqual(urls.toSorted())
    })
  )
})
