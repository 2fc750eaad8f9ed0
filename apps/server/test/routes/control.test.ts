import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { Api, expectProblem, partitioned, ping, webhook } from "../Harness.ts"

layer(Api.layer(), { excludeTestServices: true })("control over jobs", (it) => {
  it.effect("a key meets an unfinished job, which is kept or replaced", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const jobs = `${yield* api.app}/jobs`
      const { id } = (yield* api.post(jobs, { ...ping, key: "k" })).body
      const kept = yield* api.post(jobs, { ...ping, key: "k", priority: 1 })
      expect(kept).toMatchObject({ status: 200, body: { id, duplicate: true, priority: 0 } })
      const replaced = yield* api.post(jobs, { ...ping, key: "k", priority: 2, onDuplicate: "replace" })
      expect(replaced).toMatchObject({ status: 200, body: { id, duplicate: true, priority: 2 } })
      expect((yield* api.post(`${jobs}/batch`, { items: [{ ...ping, key: "k" }] })).body.items).toEqual([
        { id, duplicate: true }
      ])
    })
  )

  it.effect("jobs are cancelled and retried, one or many, unless their key has been taken", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const jobs = `${yield* api.app}/jobs`
      const items = [ping, ping, { ...ping, key: "k" }]
      const [one, other, keyed] = (yield* api.post(`${jobs}/batch`, { items })).body.items.map(
        ({ id }) => `${jobs}/${id}`
      )
      expectProblem(yield* api.post(`${one}/retry`), 409, "conflict")
      for (const job of [one, other, keyed])
        expect(yield* api.post(`${job}/cancel`)).toMatchObject({ status: 200, body: { state: "cancelled" } })
      expect(yield* api.post(`${one}/retry`)).toMatchObject({ status: 200, body: { state: "pending" } })
      yield* api.post(jobs, items[2])
      expectProblem(yield* api.post(`${keyed}/retry`), 409, "conflict")
      expect((yield* api.post(`${jobs}/retry`, { state: "cancelled", kind: "Ping" })).body).toEqual({ count: 1 })
      expectProblem(yield* api.post(`${jobs}/retry`, { state: "running" }), 400, "invalid-request", ["/state"])
    })
  )

  it.effect("a repeat under an Idempotency-Key gets the first answer, on every route that takes one", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const [app, other] = [yield* api.app, yield* api.app]
      const { address } = (yield* api.post(`${app}/configs`, webhook("a"))).body
      const key = { "idempotency-key": "one key for all" }
      const writes = [
        ["jobs", ping, { ...ping, priority: 1 }],
        ["jobs/batch", { items: [ping] }, { items: [ping, ping] }],
        ["refs/prod/rollouts", { address, jobs: [ping] }, { address }],
        ["manifests/commit", { refs: { a: address } }, { refs: { b: address } }]
      ]
      for (const [route, body, different] of writes) {
        const [first, ...repeats] = yield* Effect.all(Array(4).fill(api.post(`${app}/${route}`, body, key)), {
          concurrency: 4
        })
        expect(first.status, route).toBeLessThan(300)
        for (const repeat of repeats) expect(repeat).toMatchObject({ status: first.status, text: first.text })
        expectProblem(yield* api.post(`${app}/${route}`, different, key), 409, "conflict")
      }
      expect((yield* api.get(`${app}/jobs`)).body.items).toHaveLength(3)
      expectProblem(yield* api.post(`${app}/refs/staging/rollouts`, writes[2][1], key), 409, "conflict")

      const first = yield* api.post(`${other}/jobs`, ping, key)
      yield* api.post(`${other}/jobs/${first.body.id}/cancel`)
      expect((yield* api.post(`${other}/jobs`, ping, key)).body).toEqual(first.body)
      expectProblem(
        yield* api.post(`${app}/jobs`, ping, { "idempotency-key": "k".repeat(257) }),
        400,
        "invalid-request"
      )
    })
  )

  it.effect("a queue is paused and limited field by field, and lists its counts", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const app = yield* api.app
      yield* api.post(`${app}/jobs`, { ...ping, queue: "mail" })
      // With partitions a whole queue takes no limit.
      const [concurrency, rate] = partitioned ? [null, null] : [2, { limit: 5, perMs: 1000 }]
      yield* api.put("/v1/queues/mail", { paused: true, concurrency, rate })
      expect((yield* api.post("/v1/leases", { queue: "mail" })).body.items).toEqual([])
      const settings = {
        name: "mail",
        paused: false,
        concurrency: null,
        concurrencyPerApp: null,
        rate,
        concurrencyPerGroup: null,
        ratePerGroup: null
      }
      expect((yield* api.put("/v1/queues/mail", { paused: false, concurrency: null })).body).toEqual(settings)
      expect((yield* api.get(`/v1/queues?app=${app.split("/").at(-1)}`)).body).toMatchObject({
        items: [{ ...settings, counts: { pending: 1, running: 0 }, oldestDueAgeMs: expect.any(Number) }],
        next: null
      })
      expectProblem(yield* api.put("/v1/queues/mail", { rate: { limit: 0 } }), 400, "invalid-request", [
        "/rate/limit",
        "/rate/perMs"
      ])
    })
  )

  it.effect("a schedule is validated when written, then read, listed and deleted", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const schedules = `${yield* api.app}/schedules`
      const put = (fields) =>
        api.put(`${schedules}/nightly`, { cron: "0 9 1 1 *", timeZone: "Asia/Tokyo", job: ping, ...fields })
      const { status, body } = yield* put({})
      expect({ status, ...body }).toMatchObject({
        status: 200,
        nextRunAt: expect.stringMatching(/-01-01T00:00:00.000Z$/)
      })
      expectProblem(yield* put({ cron: "61 * * * *", timeZone: "Mars/Olympus" }), 400, "invalid-request", [
        "/cron",
        "/timeZone"
      ])
      expectProblem(yield* put({ job: { payload: { kind: "Mail" } } }), 400, "invalid-document", [
        "/job/payload/data/to"
      ])
      expect((yield* api.get(`${schedules}/nightly`)).body).toEqual(body)
      expect((yield* api.get(schedules)).body).toEqual({ items: [body], next: null })
      expect((yield* api.delete(`${schedules}/nightly`)).status).toBe(204)
      expectProblem(yield* api.get(`${schedules}/nightly`), 404, "not-found")
    })
  )
})
