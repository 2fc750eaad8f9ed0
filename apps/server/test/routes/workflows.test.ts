import { expect, layer } from "@effect/vitest"
import { Effect } from "effect"
import { SqlClient } from "effect/sql"
import { Api, expectProblem, ping } from "../Harness.ts"

/** An application and a queue of the test's own. */
const scene = Effect.gen(function* () {
  const api = yield* Api
  const app = yield* api.app
  const queue = app.split("/").at(-1)
  const job = (options) => ({ ...ping, queue, ...options })
  return {
    api,
    app,
    job,
    batch: (items) =>
      Effect.map(api.post(`${app}/jobs/batch`, { items }), ({ body }) => body.items.map(({ id }) => id)),
    take: (max = 1) =>
      Effect.map(api.post("/v1/leases", { queue, max }), ({ body }) =>
        body.items.map((item) => ({ ...item, at: `/v1/leases/${item.lease}` }))
      )
  }
})

layer(Api.layer(), { excludeTestServices: true })("workflows over HTTP", (it) => {
  it.effect("a job waits for others, and its worker reads them in pages", () =>
    Effect.gen(function* () {
      const { api, app, batch, job, take } = yield* scene
      const parts = yield* batch([job(), job(), job()])
      const gather = yield* api.post(`${app}/jobs`, job({ after: parts, onDependencyFailure: null }))
      expect(gather).toMatchObject({ status: 201, body: { state: "pending", waitingFor: 3 } })
      for (const { at, job } of yield* take(9)) yield* api.post(`${at}/complete`, { result: job.id })

      const [{ at, ...item }] = yield* take()
      expect(item).toMatchObject({ steps: {}, signals: {}, timedOut: [] })
      const first = (yield* api.get(`${at}/dependencies?limit=2`)).body
      const second = (yield* api.get(`${at}/dependencies?cursor=${first.next}`)).body
      expect([first.items.length, second.next]).toEqual([2, null])
      expect([...first.items, ...second.items].map(({ result }) => result)).toEqual(parts)
      expectProblem(yield* api.get(`${at}/dependencies?cursor=x`), 400, "invalid-request", ["/cursor"])

      expectProblem(yield* api.post(`${app}/jobs`, job({ after: ["999999"] })), 404, "not-found")
      expectProblem(yield* api.post(`${app}/jobs`, job({ after: parts, orderKey: "o" })), 400, "invalid-request", [
        "/after"
      ])
      const circle = { items: [job({ after: [{ item: 1 }] }), job({ after: [{ item: 0 }] })] }
      expectProblem(yield* api.post(`${app}/jobs/batch`, circle), 400, "invalid-request", ["/items/0/after"])
    })
  )

  it.effect("the next lease has what was saved, signalled and timed out, whatever the names", () =>
    Effect.gen(function* () {
      const { api, app, batch, job, take } = yield* scene
      const [id] = yield* batch([job()])
      const [{ at }] = yield* take()
      const names = ["__proto__", "a/b é?%"]
      for (const name of names) {
        const save = (result) => api.put(`${at}/steps/${encodeURIComponent(name)}`, { result })
        const first = '{"result":{"zz":null,"a":1}}'
        expect([(yield* save({ zz: null, a: 1 })).text, (yield* save(2)).text]).toEqual([first, first])
      }
      for (const _repeat of [1, 2]) expect((yield* api.post(`${at}/wait`, { signal: "go" })).status).toBe(204)
      expectProblem(yield* api.put(`${at}/steps/late`, { result: 1 }), 409, "lease-lost")
      expect(yield* take()).toEqual([])

      const send = (name, body) =>
        Effect.map(api.post(`${app}/jobs/${id}/signals/${name}`, body), (sent) => sent.body.outcome)
      expect([yield* send("go", { data: [1] }), yield* send("go")]).toEqual(["accepted", "duplicate"])
      yield* api.post(`${(yield* take())[0].at}/wait`, { signal: "never", timeoutMs: 0 })
      yield* api.post(`${(yield* take())[0].at}/sleep`, { name: "nap", delayMs: 0 })
      expect(yield* send("never", { data: 1 })).toBe("late")

      const [last] = yield* take()
      expect(Object.keys(last.steps)).toEqual([...names, "nap"])
      expect(last).toMatchObject({ signals: { go: [1] }, timedOut: ["never"], job: { attempt: 1 } })
      expectProblem(yield* api.put(`${last.at}/steps/big`, { result: "x".repeat(1 << 20) }), 413, "too-large", [
        "/result"
      ])
    })
  )

  it.effect("erasing a job takes its steps, and cancels the dependents that have not started", () =>
    Effect.gen(function* () {
      const { api, app, batch, job, take } = yield* scene
      const after = [{ item: 0 }]
      const [first, , delayed] = yield* batch([job(), job({ after }), job({ after, delayMs: 60_000 })])
      const [{ at }] = yield* take()
      yield* Effect.andThen(api.put(`${at}/steps/secret`, { result: 1 }), api.post(`${at}/complete`))
      const [started] = yield* take()

      expect((yield* api.post(`${app}/jobs/delete`, { state: "completed" })).body).toEqual({ count: 1 })
      expect(
        yield* SqlClient.SqlClient.use((sql) => sql`SELECT FROM pinwork.job_steps WHERE job_id = ${first}`)
      ).toEqual([])
      expect((yield* api.get(`${app}/jobs/${delayed}`)).body).toMatchObject({
        state: "cancelled",
        errors: [{ message: `Cancelled, since its dependency, job ${first}, was erased` }]
      })
      expectProblem(yield* api.post(`${app}/jobs/${delayed}/retry`), 409, "conflict")
      expectProblem(yield* api.get(`${started.at}/dependencies`), 409, "conflict")
      expect((yield* api.post(`${started.at}/complete`)).status).toBe(204)
    })
  )

  it.effect("the graph of a large fan-in is small, and has the dependency that failed", () =>
    Effect.gen(function* () {
      const { api, app, batch, job } = yield* scene
      const parts = yield* batch(Array.from({ length: 40 }, () => job()))
      const [gather, next] = yield* batch([job({ after: parts }), job({ after: [{ item: 0 }] })])
      yield* api.post(`${app}/jobs/${parts[20]}/cancel`)
      const { nodes, edges } = (yield* api.get(`${app}/jobs/${gather}/graph`)).body
      expect(nodes).toHaveLength(10)
      expect(nodes.slice(0, 2)).toMatchObject([
        { id: gather, more: true },
        { id: parts[20], state: "cancelled" }
      ])
      expect(edges.at(-1)).toEqual({ from: gather, to: next, met: false })
    })
  )
})
