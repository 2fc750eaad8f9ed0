import { expect, layer } from "@effect/vitest"
import { Effect, Layer } from "effect"
import * as PartitionedDatabase from "../../../../packages/partitions/test/PartitionedDatabase.ts"
import { adminToken, Api, expectProblem, ping, serve } from "../Harness.ts"
import { follow } from "../Streams.ts"

const served = Layer.provideMerge(Layer.effect(Api, serve({ adminToken })), PartitionedDatabase.layer(2))

layer(served, { excludeTestServices: true })("partitions", (it) => {
  it.effect("an application goes to the emptiest, or where it is put, and shows that", () =>
    Effect.gen(function* () {
      const api = yield* Api
      expect(yield* api.put("/v1/apps/shop")).toMatchObject({ status: 201, body: { partition: 1 } })
      expect(yield* api.put("/v1/apps/blog", { partition: 2 })).toMatchObject({ status: 201, body: { partition: 2 } })
      expect((yield* api.get("/v1/apps/blog")).body.partition).toBe(2)
      expectProblem(yield* api.put("/v1/apps/blog", { partition: 1 }), 409, "conflict")
      expectProblem(yield* api.put("/v1/apps/wiki", { partition: 3 }), 400, "invalid-request", ["/partition"])
      expectProblem(yield* api.get("/v1/apps/wiki/jobs"), 404, "not-found")
      expect((yield* api.get("/v1/partitions")).body.items).toMatchObject(
        ["pinwork", "pinwork_p1", "pinwork_p2"].map((schema, number) => ({ number, schema, apps: 1 }))
      )
    })
  )

  it.effect("a log is read by its partition, or by a token's application, and metrics name each partition", () =>
    Effect.gen(function* () {
      const api = yield* Api
      expectProblem(yield* api.get("/v1/events"), 400, "invalid-request", ["/partition"])
      const blog = yield* api.issue({ role: "read", app: "blog" })
      const stream = yield* follow(api, "partition=2&after=now")
      const { id } = (yield* api.post("/v1/apps/blog/jobs", ping)).body
      expect(yield* stream.take(1)).toMatchObject([{ subject: id }])
      expect((yield* blog.get("/v1/events?type=job.*")).body.items).toMatchObject([{ subject: id }])
      expectProblem(yield* blog.get("/v1/events?partition=1"), 404, "not-found")

      expect(yield* api.metrics).toMatchObject({
        'pinwork_partition_up{partition="1"}': 1,
        'pinwork_jobs{queue="default",state="pending",partition="2"}': 1
      })
    })
  )

  it.effect("tokens of all partitions are listed, and each can be revoked", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const issued = yield* Effect.forEach([undefined, "shop", "blog"], (app) => api.issue({ role: "read", app }))
      const listed = (yield* api.get("/v1/tokens")).body.items.map(({ id }) => id)
      expect(listed).toEqual(expect.arrayContaining(issued.map(({ id }) => id)))
      for (const caller of issued) {
        expect((yield* caller.get("/v1/identity")).status).toBe(200)
        yield* api.delete(`/v1/tokens/${caller.id}`)
        expect((yield* caller.get("/v1/identity")).status).toBe(401)
      }
    })
  )
})
