import { expect, layer } from "@effect/vitest"
import { Deferred, Effect } from "effect"
import { SqlClient } from "effect/sql"
import { Api, checkout, ping, serve } from "../Harness.ts"

const app = "/v1/apps/default"

layer(Api.layer(), { excludeTestServices: true })("metrics", (it) => {
  it.effect("they tell of queues, outcomes, reuse, lag and requests", () =>
    Effect.gen(function* () {
      const api = yield* serve()
      const sql = yield* SqlClient.SqlClient
      yield* Effect.replicateEffect(api.post(`${app}/configs`, checkout), 3)
      const { items } = (yield* api.post(`${app}/jobs/batch`, { items: [ping, ping, ping] })).body
      yield* sql`UPDATE pinwork.jobs SET payload = '{"surplus":1}' WHERE id = ${items[0].id}`
      const [{ lease }] = (yield* api.post("/v1/leases")).body.items
      yield* api.post(`/v1/leases/${lease}/complete`)
      const { lag } = (yield* api.put("/v1/consumers/search", { position: "0" })).body

      const metrics = yield* api.metrics
      expect(metrics).toMatchObject({
        'pinwork_jobs{queue="default",state="pending"}': 1,
        'pinwork_jobs{queue="default",state="quarantined"}': 1,
        'pinwork_jobs_settled_total{kind="Ping",outcome="completed"}': 1,
        'pinwork_job_duration_seconds_count{kind="Ping"}': 1,
        'pinwork_configs_stored_total{outcome="created"}': 1,
        'pinwork_configs_stored_total{outcome="reused"}': 2,
        'pinwork_consumer_lag{app="",consumer="search"}': lag,
        'pinwork_http_requests_total{method="POST",route="/v1/apps/:app/configs",status="200"}': 2,
        'pinwork_http_request_duration_seconds_count{method="POST",route="/v1/apps/:app/configs"}': 3,
        pinwork_http_requests_in_flight: 1,
        pinwork_database_up: 1
      })
      expect(metrics['pinwork_oldest_due_job_age_seconds{queue="default"}']).toBeGreaterThan(0)
      expect((yield* api.get("/metrics")).headers["content-type"]).toBe("text/plain; version=0.0.4; charset=utf-8")
    })
  )

  it.effect("a transaction left open shows its age", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const sql = yield* SqlClient.SqlClient
      const begun = yield* Deferred.make()
      const lingering = sql`SELECT pg_sleep(0.1)::text`.pipe(
        Effect.andThen(Deferred.succeed(begun, true)),
        Effect.andThen(Effect.never)
      )
      yield* Effect.forkChild(sql.withTransaction(lingering))
      yield* Deferred.await(begun)
      expect((yield* api.metrics).pinwork_oldest_transaction_age_seconds).toBeGreaterThanOrEqual(0.1)
    })
  )

  it.effect("the oldest due job is found at any priority, and among the queues that share a series", () =>
    Effect.gen(function* () {
      const api = yield* serve()
      const own = yield* api.app
      const hoursAgo = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString()
      const deep = Array.from({ length: 600 }, (_, index) => ({ ...ping, queue: `deep-${index % 100}` }))
      const items = [
        ...deep,
        { ...ping, queue: "deep-7", priority: -5, runAt: hoursAgo(1) },
        { ...ping, queue: "shallow", runAt: hoursAgo(2) },
        { ...ping, queue: "deep-8", delayMs: 3_600_000 },
        { ...ping, queue: "deep-9", delayMs: 3_600_000 }
      ]
      yield* api.post(`${own}/jobs/batch`, { items })
      yield* (yield* SqlClient.SqlClient)`
        UPDATE pinwork.jobs SET run_at = now() - interval '3 hours' WHERE queue = 'deep-9' AND stage = 'scheduled'`
      const metrics = yield* api.metrics
      const hours = (queue) => Math.round(metrics[`pinwork_oldest_due_job_age_seconds{queue="${queue}"}`] / 3600)
      expect(["deep-7", "deep-8", "deep-9", "(other)"].map(hours)).toEqual([1, 0, 3, 2])
      yield* api.delete(own)
    })
  )

  it.effect("names that clients choose cannot multiply the series, and what is gone leaves none", () =>
    Effect.gen(function* () {
      const api = yield* serve()
      const own = yield* api.app
      const names = Array.from({ length: 130 }, (_, index) => `many-${index}`)
      yield* api.post(`${own}/jobs/batch`, { items: names.map((queue) => ({ ...ping, queue })) })
      yield* Effect.forEach(names, (name) =>
        api.put(`/v1/consumers/${name}?app=${own.split("/").at(-1)}`, { position: "0" })
      )
      yield* api.get("/many-0")

      const series = (metrics, pattern) => Object.entries(metrics).filter(([name]) => pattern.test(name))
      const metrics = yield* api.metrics
      const pending = series(metrics, /^pinwork_jobs\{.*"pending"/)
      const { items } = (yield* api.get("/v1/queues?limit=1000")).body
      expect(pending).toHaveLength(101)
      expect(pending.reduce((sum, [, count]) => sum + count, 0)).toBe(
        items.reduce((sum, { counts }) => sum + counts.pending, 0)
      )
      expect(series(metrics, /^pinwork_consumer_lag/)).toHaveLength(100)
      expect(series(metrics, /^pinwork_http.*many/)).toEqual([])

      yield* api.delete(own)
      expect(series(yield* api.metrics, /^pinwork_consumer_lag.*many/)).toEqual([])
    })
  )
})
