import { expect, layer } from "@effect/vitest"
import { Client, Problem } from "@pinwork/api"
import { DateTime, Effect } from "effect"
import { adminToken, Api, webhook } from "./Harness.ts"

const params = { app: "default", ref: "prod" }
const connect = (token) => Api.use(({ url }) => Effect.provide(Client, Client.layer({ url, token })))

layer(Api.layer({ adminToken }), { excludeTestServices: true })("the typed client", (it) => {
  it.effect("does the main job, with times decoded", () =>
    Effect.gen(function* () {
      const client = yield* connect(adminToken)
      const { address } = yield* client.configs.put({ params, payload: webhook("a") })
      const rollout = yield* client.refs.rollout({
        params,
        headers: {},
        payload: { address, jobs: [{ payload: { kind: "Ping" } }] }
      })
      const job = yield* client.jobs.get({ params: { ...params, id: rollout.jobs[0] }, query: {} })
      expect(job).toMatchObject({ state: "pending", config: address })
      expect(DateTime.isDateTime(job.runAt)).toBe(true)
      const { items } = yield* client.events.read({ query: { app: params.app, type: "job.*" } })
      expect(items).toMatchObject([{ subject: job.id, actor: "admin" }])
    })
  )

  it.effect("fails with problems that are caught by their code", () =>
    Effect.gen(function* () {
      const client = yield* connect(adminToken)
      const actual = yield* client.refs
        .rollout({ params: { ...params, ref: "new" }, headers: {}, payload: { document: webhook("a"), expect: 7 } })
        .pipe(Effect.catchTag("ref-moved", (problem) => Effect.succeed(problem.actual)))
      expect(actual).toBe(0)

      const invalid = yield* Effect.flip(client.configs.put({ params, payload: webhook(1) }))
      expect(invalid).toBeInstanceOf(Problem)
      expect(invalid).toMatchObject({ code: "invalid-document", status: 400, issues: [{ path: "/data/url" }] })

      const stranger = yield* connect(undefined)
      expect(yield* Effect.flip(stranger.service.catalog())).toMatchObject({ _tag: "unauthenticated" })
    })
  )
})
