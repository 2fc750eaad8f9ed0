import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { Api, expectProblem, partitioned, ping, webhook } from "../Harness.ts"

layer(Api.layer(), { excludeTestServices: true })("events", (it) => {
  it.effect("the log tells a client its own writes, in order, by cursor", () =>
    Effect.gen(function* () {
      const api = yield* Api
      // The first new application goes to partition 1, if there is one.
      const log = partitioned ? "/v1/events?partition=1&" : "/v1/events?"
      const start = (yield* api.get(`${log}after=now`)).body.next
      const app = yield* api.app
      const { address, jobs } = (yield* api.post(`${app}/refs/prod/rollouts`, { document: webhook("a"), jobs: [ping] }))
        .body

      const first = (yield* api.get(`${log}after=${start}&limit=2`)).body
      const rest = (yield* api.get(`${log}after=${first.next}`)).body
      expect([...first.items, ...rest.items]).toMatchObject([
        { specversion: "1.0", type: "app.created", source: app.replace("/v1", "") },
        { type: "config.stored", subject: address },
        { type: "rollout.created", subject: "prod" },
        { type: "job.enqueued", subject: jobs[0], id: rest.next }
      ])
      expect((yield* api.get(`${log}after=${start}&type=job.*`)).body.items).toHaveLength(1)
      expect((yield* api.get(`${log}after=${start}&type=ref.*`)).body).toEqual({ items: [], next: rest.next })
      expect((yield* api.get(`/v1/events?after=${start}&app=default`)).body.items).toEqual([])
      expectProblem(yield* api.get("/v1/events?after=-1&waitMs=60001"), 400, "invalid-request", ["/after", "/waitMs"])
    })
  )
})
