import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { Api, expectProblem, ping, webhook } from "../Harness.ts"

const refs = "/v1/apps/default/refs"
const steps = [{ percent: 50 }]

layer(Api.layer(), { excludeTestServices: true })("canaries", (it) => {
  it.effect("one is started, read, reported to, aborted, listed and promoted", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const ref = `${refs}/tried`
      const { address: stable } = (yield* api.post(`${ref}/rollouts`, { document: webhook("old") })).body
      expectProblem(yield* api.get(`${ref}/canary`), 404, "not-found")
      const start = api.post(`${ref}/canary`, { document: webhook("new"), steps }, { "idempotency-key": "once" })
      const { status, body: canary } = yield* start
      expect([status, canary]).toMatchObject([201, { state: "running", stable, percent: 50, reason: null }])
      expect((yield* start).body).toEqual(canary)
      expectProblem(yield* api.post(`${ref}/canary`, { document: webhook("newer") }), 409, "conflict")

      const subjects = Array.from({ length: 30 }, (_, n) => `host ${n}`)
      const reads = yield* Effect.forEach(subjects, (subject) =>
        api.get(`${ref}?subject=${encodeURIComponent(subject)}`)
      )
      const tried = reads.filter(({ body }) => body.address === canary.candidate)
      expect(tried[0].body.document.data).toEqual(webhook("new").data)
      const items = reads.map(({ body }, n) => ({ subject: subjects[n], address: body.address, ok: true }))
      expect((yield* api.post(`${ref}/canary/outcomes`, { items })).body).toEqual({ count: 30 })
      expect((yield* api.get(`${ref}/canary`)).body.counts.candidate).toEqual({ succeeded: tried.length, failed: 0 })

      yield* api.post("/v1/apps/default/jobs/batch", { items: subjects.map(() => ({ ...ping, config: "tried" })) })
      expect((yield* api.post(`${ref}/canary/abort`)).body.state).toBe("aborted")
      expect((yield* api.get("/v1/apps/default/jobs")).body.items.map(({ config }) => config)).toEqual(
        subjects.map(() => stable)
      )
      expectProblem(yield* api.post(`${ref}/canary/promote`), 409, "conflict")

      yield* api.post(`${ref}/canary`, { address: canary.candidate, expect: 1 })
      expect((yield* api.post(`${ref}/canary/promote`, { message: "Go" })).body.state).toBe("promoted")
      expect((yield* api.get(ref)).body).toMatchObject({ number: 2, address: canary.candidate, message: "Go" })
      expect((yield* api.get(`${ref}/canaries`)).body.items.map(({ state }) => state)).toEqual(["promoted", "aborted"])
      expect((yield* api.get(`${ref}/canary?id=${canary.id}`)).body.state).toBe("aborted")
    })
  )

  it.effect("a bad request names its fault", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const ref = `${refs}/refused`
      const document = webhook("other")
      yield* api.post(`${ref}/rollouts`, { document: webhook("same") })
      const paths = (response) => response.body.issues.map(({ path }) => path)
      expect(paths(yield* api.post(`${ref}/canary`, { document, steps: [{ percent: 80 }] }))).toEqual([
        "/steps/0/percent"
      ])
      expect(paths(yield* api.post(`${ref}/canary`, { document: { ...document, data: {} } }))[0]).toMatch(
        /^\/document\/data/
      )
      expectProblem(yield* api.post(`${ref}/canary`, {}), 400, "invalid-request")
      expectProblem(yield* api.post(`${ref}/canary`, { document: webhook("same") }), 409, "conflict")
      expectProblem(yield* api.post(`${ref}/canary`, { document, expect: 5 }), 409, "ref-moved")
      expectProblem(yield* api.post(`${refs}/absent/canary`, { document }), 404, "not-found")
      expectProblem(yield* api.post(`${refs}/absent/canary/outcomes`, { items: [] }), 404, "not-found")
      expectProblem(yield* api.get(`${ref}?subject=`), 400, "invalid-request")
      expect((yield* api.get(`${ref}/canaries`)).body).toEqual({ items: [], next: null })
    })
  )
})
