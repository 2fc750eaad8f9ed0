import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { Api, expectProblem, ping, webhook } from "../Harness.ts"

const app = "/v1/apps/default"

const leased = Effect.fnUntraced(function* (queue, count) {
  const api = yield* Api
  yield* api.post(`${app}/jobs/batch`, { items: Array(count).fill({ ...ping, queue }) })
  const { items } = (yield* api.post("/v1/leases", { queue, max: count })).body
  const send = (route) => (items) => Effect.map(api.post(`/v1/leases/${route}`, { items }), ({ body }) => body.items)
  return {
    items,
    leases: items.map(({ lease }) => lease),
    settle: send("settle"),
    heartbeat: send("heartbeat"),
    jobs: Effect.map(api.get(`${app}/jobs?queue=${queue}&limit=1000`), ({ body }) => body.items.toReversed())
  }
})

const settled = { settled: true }
const faults = (answers) => answers.map(({ code, issues }) => [code, issues?.[0].path])

layer(Api.layer(), { excludeTestServices: true })("leases in batches", (it) => {
  it.effect("one call completes, fails and snoozes, and repeating it changes nothing", () =>
    Effect.gen(function* () {
      const { leases, settle, jobs } = yield* leased("mixed", 4)
      const batch = [
        { lease: leases[0], outcome: "complete", result: { a: null } },
        { lease: leases[1], outcome: "fail", message: "nul\0", retry: null, delayMs: 60_000 },
        { lease: leases[2], outcome: "fail", message: "never", retry: false },
        { lease: leases[3], outcome: "snooze", delayMs: 60_000 }
      ]
      expect(yield* settle(batch)).toEqual(Array(4).fill(settled))
      const after = yield* jobs
      expect(after).toMatchObject([
        { state: "completed", result: { a: null } },
        { state: "pending", attempt: 1, errors: [{ message: "nul\ufffd" }] },
        { state: "failed", errors: [{ message: "never" }] },
        { state: "pending", attempt: 0 }
      ])
      expect(yield* settle(batch)).toEqual(Array(4).fill(settled))
      expect(yield* jobs).toEqual(after)
    })
  )

  it.effect("a leased job is exactly what a read of it gives", () =>
    Effect.gen(function* () {
      const api = yield* Api
      yield* api.post(`${app}/refs/prod/rollouts`, { document: webhook("a") })
      const options = { queue: "same", config: "prod", key: "k", orderKey: "o", group: "g", priority: 3 }
      const { id } = (yield* api.post(`${app}/jobs`, { ...ping, ...options, runAt: "2020-01-01T00:00:00Z" })).body
      for (const attempt of [1, 2]) {
        const [{ lease, job }] = (yield* api.post("/v1/leases", { queue: "same" })).body.items
        expect(job).toEqual({ ...(yield* api.get(`${app}/jobs/${id}`)).body, valid: undefined, attempt })
        yield* api.post(`/v1/leases/${lease}/fail`, { message: "again", delayMs: 0 })
      }
    })
  )

  it.effect("a bad item is refused with its code and path, and harms no other", () =>
    Effect.gen(function* () {
      const { items, leases, settle, jobs } = yield* leased("faulty", 3)
      const [lease, good, cancelled] = leases
      yield* (yield* Api).post(`${app}/jobs/${items[2].job.id}/cancel`)
      const answers = yield* settle([
        { lease: "nonsense", outcome: "complete" },
        { lease, outcome: "complete", result: { a: "\0" } },
        { lease, outcome: "complete", result: "x".repeat(1024 * 1024) },
        { lease, outcome: "complete", result: Array(600_000).fill({}) },
        { lease, outcome: "complete", delayMs: 1 },
        { lease, outcome: "snooze" },
        { lease, outcome: "release" },
        7,
        { lease: cancelled, outcome: "complete" },
        { lease: good, outcome: "complete" }
      ])
      expect(faults(answers)).toEqual([
        ["invalid-request", "/items/0/lease"],
        ["invalid-request", "/items/1/result/a"],
        ["too-large", "/items/2/result"],
        ["too-large", "/items/3"],
        ["invalid-request", "/items/4/delayMs"],
        ["invalid-request", "/items/5/delayMs"],
        ["invalid-request", expect.stringMatching(/^.items.6/)],
        ["invalid-request", "/items/7"],
        ["lease-lost", undefined],
        [undefined, undefined]
      ])
      expect(answers.map(({ settled }) => settled)).toEqual([...Array(9).fill(false), true])
      expect((yield* jobs).map(({ state }) => state)).toEqual(["running", "completed", "cancelled"])
    })
  )

  it.effect("of two items about one lease, the first counts", () =>
    Effect.gen(function* () {
      const { leases, settle, jobs } = yield* leased("twice", 2)
      const answers = yield* settle([
        { lease: leases[0], outcome: "snooze", delayMs: 60_000 },
        { lease: leases[0], outcome: "complete" },
        { lease: leases[1], outcome: "complete", result: 1 },
        { lease: leases[1], outcome: "complete", result: 2 }
      ])
      expect(answers).toMatchObject([settled, { code: "lease-lost" }, settled, settled])
      expect(yield* jobs).toMatchObject([{ state: "pending" }, { result: 1 }])
    })
  )

  it.effect("heartbeats renew the leases that hold, and name those that do not", () =>
    Effect.gen(function* () {
      const { items, leases, settle, heartbeat } = yield* leased("beating", 2)
      yield* settle([{ lease: leases[0], outcome: "complete" }])
      const answers = yield* heartbeat([leases[0], "nonsense", leases[1], leases[1]].map((lease) => ({ lease })))
      expect(answers).toMatchObject([
        { renewed: false, code: "lease-lost" },
        { renewed: false, code: "invalid-request" },
        { renewed: true },
        { renewed: true }
      ])
      expect(answers[2].expiresAt > items[1].expiresAt).toBe(true)
    })
  )

  it.effect("a batch holds from none to a thousand items", () =>
    Effect.gen(function* () {
      const { leases, settle, heartbeat } = yield* leased("full", 1000)
      const batch = leases.map((lease) => ({ lease, outcome: "complete" }))
      expect([yield* settle([]), yield* heartbeat([])]).toEqual([[], []])
      const tooMany = yield* (yield* Api).post("/v1/leases/settle", { items: [...batch, batch[0]] })
      expectProblem(tooMany, 400, "invalid-request", ["/items"])
      expect(yield* settle(batch)).toEqual(Array(1000).fill(settled))
    })
  )
})
