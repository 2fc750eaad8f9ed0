import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { Api, expectProblem, ping, webhook } from "../Harness.ts"

layer(Api.layer(), { excludeTestServices: true })("refs", (it) => {
  it.effect("a ref moves by document, by address and back, and keeps its history", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const rollouts = `${app}/refs/eu.prod/rollouts`
      const first = yield* api.post(rollouts, { document: webhook("a"), expect: 0, message: "first" })
      expect(first.status).toBe(201)
      expect(first.body).toEqual({
        ref: "eu.prod",
        number: 1,
        address: expect.stringMatching(/^xxh3:/),
        message: "first",
        createdAt: expect.any(String),
        jobs: []
      })
      const { address } = (yield* api.post(`${app}/configs`, webhook("b"))).body
      expect((yield* api.post(rollouts, { address })).body).toMatchObject({ number: 2, address, message: null })
      expect((yield* api.post(rollouts, { rollout: 1 })).body).toMatchObject({ number: 3, address: first.body.address })

      expect((yield* api.get(`${app}/refs/eu.prod?upgrade=true`)).body).toMatchObject({
        number: 3,
        document: webhook("a"),
        latest: { version: 2 }
      })
      expect((yield* api.get(rollouts)).body.items.map(({ number }) => number)).toEqual([3, 2, 1])
      expect((yield* api.get(`${app}/refs`)).body).toMatchObject({ items: [{ ref: "eu.prod", number: 3 }], next: null })
      expectProblem(yield* api.get(`${app}/refs/other`), 404, "not-found")
      expectProblem(yield* api.post(rollouts, { rollout: 9 }), 404, "not-found")
    })
  )

  it.effect("a ref's ETag changes with every rollout, even to the same config", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const ref = `${yield* api.app}/refs/prod`
      yield* api.post(`${ref}/rollouts`, { document: webhook("a") })
      const cached = { "if-none-match": (yield* api.get(ref)).headers.etag }
      expect((yield* api.get(ref, cached)).status).toBe(304)
      yield* api.post(`${ref}/rollouts`, { document: webhook("a") })
      expect((yield* api.get(ref, cached)).status).toBe(200)
    })
  )

  it.effect("If-Match lets a ref be read, moved or deleted only while it holds the current ETag", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const ref = `${app}/refs/prod`
      const move = (path, headers?) => api.post(`${path}/rollouts`, { document: webhook("a") }, headers)
      const tagOf = (path) => Effect.map(api.get(path), ({ headers }) => headers.etag)
      const remove = (tag) => api.call("DELETE", ref, undefined, { "if-match": tag })

      expectProblem(yield* move(ref, { "if-match": '"other"' }), 412, "precondition-failed")
      yield* move(ref)
      const first = yield* tagOf(ref)
      const once = { "if-match": first, "idempotency-key": "once" }
      for (const _ of ["sent", "repeated"]) expect((yield* move(ref, once)).body.number).toBe(2)
      const second = yield* tagOf(`${ref}?upgrade=true`)
      yield* Effect.replicateEffect(move(`${app}/refs/twin`), 2)

      for (const tag of [first, '"other"', `W/${second}`, yield* tagOf(`${app}/refs/twin`)]) {
        expectProblem(yield* remove(tag), 412, "precondition-failed")
        expectProblem(yield* move(ref, { "if-match": tag }), 412, "precondition-failed")
        expectProblem(yield* api.get(ref, { "if-match": tag }), 412, "precondition-failed")
      }
      expect((yield* remove(`${first}, ${second}`)).status).toBe(204)
      expectProblem(yield* remove(second), 404, "not-found")
      yield* move(ref)
      expect((yield* remove("*")).status).toBe(204)
    })
  )

  it.effect("a stale expect is ref-moved, and says where the ref is", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const rollouts = `${yield* api.app}/refs/prod/rollouts`
      yield* api.post(rollouts, { document: webhook("a") })
      const refused = yield* api.post(rollouts, { document: webhook("b"), expect: 0 })
      expectProblem(refused, 409, "ref-moved")
      expect(refused.body.actual).toBe(1)
      expectProblem(yield* api.post(rollouts, { document: webhook("b"), expect: null }), 400, "invalid-request", [
        "/expect"
      ])
    })
  )

  it.effect("a rollout names its config in exactly one way", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const rollouts = `${yield* api.app}/refs/prod/rollouts`
      expectProblem(yield* api.post(rollouts), 400, "invalid-request")
      expectProblem(yield* api.post(rollouts, { document: webhook("a"), rollout: 1 }), 400, "invalid-request")
    })
  )

  it.effect("a rollout's jobs are pinned to it, and a bad one stops it whole", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      const rollouts = `${app}/refs/prod/rollouts`
      const badJob = { payload: { kind: "Mail", data: { to: "nobody" } } }
      expectProblem(
        yield* api.post(rollouts, { document: webhook("a"), jobs: [ping, badJob] }),
        400,
        "invalid-document",
        ["/jobs/1/payload/data/to"]
      )
      expectProblem(yield* api.post(rollouts, { document: webhook(1), jobs: [badJob] }), 400, "invalid-document", [
        "/document/data/url",
        "/jobs/0/payload/data/to"
      ])
      for (const list of ["refs", "configs", "jobs"]) expect((yield* api.get(`${app}/${list}`)).body.items).toEqual([])

      const { address, jobs } = (yield* api.post(rollouts, { document: webhook("a"), jobs: [ping] })).body
      expect((yield* api.get(`${app}/jobs/${jobs[0]}`)).body.config).toBe(address)
    })
  )
})
