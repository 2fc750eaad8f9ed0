import { layer } from "@effect/vitest"
import { Catalog, Sum, Variant } from "@pinwork/domain"
import { EventLog } from "@pinwork/events"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Applications, ConfigStore, Refs } from "@pinwork/store"
import { Effect, Layer, Schedule, Schema } from "effect"
import { SqlClient } from "effect/sql"
import { JobQueue, Leases, Queues, Rollouts, Schedules, Worker } from "../src/index.ts"

export const Count = Variant.make("Count", { n: Schema.Int })
export const Resize = Variant.make("Resize", { size: Schema.Int }).next({ width: Schema.Int }, ({ size }) => ({
  width: size
}))
export const Jobs = Sum.make(Count, Resize)

export const Target = Variant.make("Target", { host: Schema.String })
export const catalog = Catalog.make({ configs: Target, jobs: Jobs })

export const services = Layer.mergeAll(
  JobQueue.layer,
  Leases.layer,
  Queues.layer,
  Rollouts.layer,
  Schedules.layer,
  Applications.layer,
  ConfigStore.layer,
  Refs.layer,
  EventLog.layer
).pipe(Layer.provideMerge(TestDatabase.layer))

export const suite = layer(services, { excludeTestServices: true })

/** Asks again until the answer is the one wanted, for what happens in another fiber or process. */
export const eventually = (effect, until) => Effect.repeat(effect, { until, schedule: Schedule.spaced(10) })

let scenes = 0

/** An application and a queue of the test's own, with the usual calls bound to them. */
export const scene = Effect.gen(function* () {
  const name = `scene${++scenes}`
  const [app, queue] = [name, name]
  yield* (yield* Applications).ensure(app)
  const sql = yield* SqlClient.SqlClient
  const jobs = yield* JobQueue
  const leases = yield* Leases
  const queues = yield* Queues
  const log = yield* EventLog
  const get = (id) => jobs.getDocument(id, { app })
  const worker = (handlers, options) =>
    Worker.layer(Sum.make(...Jobs.variants.filter(({ kind }) => kind in handlers)), handlers, { queue, ...options })

  return {
    app,
    queue,
    sql,
    jobs,
    leases,
    get,
    worker,
    add: (n, options) => Effect.map(jobs.enqueue(Count, { n }, { app, queue, ...options }), ({ id }) => id),
    addMany: (count, options = () => ({})) =>
      jobs
        .enqueueMany(
          Count,
          Array.from({ length: count }, (_, n) => ({ payload: { n }, queue, ...options(n) })),
          { app }
        )
        .pipe(Effect.map((receipts) => receipts.map(({ id }) => id))),
    take: (request) => leases.acquire(catalog, { queue, max: 1000, ...request }),
    work: (handlers, options) => Worker.runUntilIdle(worker(handlers, options)),
    start: (handlers, options) => Layer.build(worker(handlers, options)),
    reaches: (id, state) => eventually(get(id), (job) => job.state === state),
    configure: (patch) => queues.configure(queue, patch),
    stats: Effect.map(queues.list({ app }), ({ items }) => items.find((item) => item.name === queue)),
    expire: (id) =>
      sql`UPDATE pinwork.jobs SET lease_expires_at = now() - interval '1 s' WHERE id = ${id} AND stage = 'running'`,
    makeDue: (id) => sql`UPDATE pinwork.jobs SET run_at = now() - interval '1 s' WHERE id = ${id}`,
    events: (subject) =>
      Effect.map(log.read({ app, limit: 1000 }), ({ items }) =>
        items.filter((event) => subject === undefined || event.subject === subject).map(({ type }) => type)
      )
  }
})

export const numbers = (leases) => leases.map(({ job }) => job.payload.data.n)
