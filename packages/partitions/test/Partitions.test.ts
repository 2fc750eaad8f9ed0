import { describe, expect, it, layer } from "@effect/vitest"
import { Catalog, Sum, Variant } from "@pinwork/domain"
import * as Events from "@pinwork/events"
import { Consumers, EventLog } from "@pinwork/events"
import { Migrations } from "@pinwork/postgres"
import * as Queue from "@pinwork/queue"
import { JobQueue, Leases, Maintenance, Queues, Schedules, Worker, Workers } from "@pinwork/queue"
import * as Store from "@pinwork/store"
import { Applications, ConfigStore, Refs } from "@pinwork/store"
import { Context, Deferred, Effect, Fiber, Latch, Layer, Schedule, Schema, Stream } from "effect"
import { SqlClient } from "effect/sql"
import { Partitions } from "../src/index.ts"
import * as PartitionedDatabase from "./PartitionedDatabase.ts"

const Note = Variant.make("Note", { n: Schema.Int })
const jobs = Sum.make(Note)
const catalog = Catalog.make({ configs: jobs, jobs })
const note = (n) => ({ _tag: "Note", n }) as const
const live = { excludeTestServices: true }

let made = 0
/** A new application in each of these partitions. */
const appsIn = (...partitions) =>
  Effect.forEach(partitions, (partition) =>
    Applications.use(({ ensure }) =>
      Effect.map(ensure(`app-${++made}`, { partition }), ({ application }) => application.name)
    )
  )

const everyPage = (read) =>
  Effect.gen(function* () {
    const items = []
    for (let cursor; cursor !== null;) {
      const page = yield* read(cursor)
      items.push(...page.items)
      cursor = page.next
    }
    return items
  })

layer(Layer.provideMerge(Partitions.layer, PartitionedDatabase.layer(3)), { ...live, timeout: 120_000 })(
  "three partitions",
  (it) => {
    it.effect("every service is routed, with every method of its own", () =>
      Effect.gen(function* () {
        const services = Object.values({ ...Events, ...Store, ...Queue }).filter(
          (it) => Context.isKey(it) && "layer" in it
        )
        expect(services.length).toBeGreaterThan(12)
        for (const service of services) {
          const own = Context.get(yield* Layer.build(Layer.fresh(service.layer)), service)
          expect(Object.keys(yield* service).toSorted(), service.key).toEqual(Object.keys(own).toSorted())
        }
      })
    )

    it.effect("new applications go to the emptiest partition, even at once, and stay there", () =>
      Effect.gen(function* () {
        const apps = yield* Applications
        const names = ["a", "b", "c", "d", "e", "f"]
        const placed = yield* Effect.forEach([...names, ...names], (name) => apps.ensure(name), {
          concurrency: "unbounded"
        })
        expect(placed.filter(({ created }) => created)).toHaveLength(6)
        expect((yield* (yield* Partitions).list).map(({ apps }) => apps)).toEqual([1, 2, 2, 2])

        const { partition } = yield* apps.get("a")
        expect((yield* Effect.flip(apps.ensure("a", { partition: (partition % 3) + 1 }))).message).toContain("for good")
        expect((yield* Effect.flip(apps.ensure("g", { partition: 4 }))).message).toContain("There is no partition 4")
        const listed = yield* everyPage((cursor) => apps.list({ cursor, limit: 2 }))
        expect(listed.map(({ name }) => name)).toEqual(["a", "b", "c", "d", "default", "e", "f"])
      })
    )

    it.effect("an application that is made anew elsewhere is found there, and inherits nothing", () =>
      Effect.gen(function* () {
        const [apps, refs] = [yield* Applications, yield* Refs]
        const [app] = yield* appsIn(1)
        yield* refs.rollout(jobs, "main", note(1), { app })
        yield* apps.remove(app)
        yield* apps.ensure(app, { partition: 2 })
        expect((yield* refs.list({ app })).items).toEqual([])
      })
    )

    it.effect("a poll for an application that was made anew elsewhere finds it there", () =>
      Effect.gen(function* () {
        const [app] = yield* appsIn(1)
        const poll = Leases.use(({ acquire }) => acquire(catalog, { app, queue: "remade" }))
        yield* poll
        yield* Effect.gen(function* () {
          yield* Applications.use(({ remove, ensure }) => Effect.andThen(remove(app), ensure(app, { partition: 2 })))
          yield* JobQueue.use(({ enqueue }) => enqueue(jobs, note(1), { app, queue: "remade" }))
        }).pipe(Effect.provide(Layer.fresh(Partitions.layer)))
        expect((yield* Effect.all([poll, poll])).flat()).toMatchObject([{ job: { app } }])
      })
    )

    it.effect("a program that does not route cannot make a second application of a name, nor limit a whole queue", () =>
      Effect.gen(function* () {
        const [app] = yield* appsIn(1)
        const unrouted = Effect.provide(Layer.fresh(Layer.merge(Applications.layer, Queues.layer)))
        expect(yield* Effect.flip(unrouted(Applications.use(({ ensure }) => ensure(app))))).toMatchObject({
          _tag: "SqlError"
        })
        expect(
          yield* Effect.flip(unrouted(Queues.use(({ configure }) => configure("q", { concurrency: 1 }))))
        ).toMatchObject({ _tag: "SqlError" })
      })
    )

    it.effect("jobs have unique ids, and their lists merge newest first without a gap or a repeat", () =>
      Effect.gen(function* () {
        const queue = yield* JobQueue
        const apps = yield* appsIn(0, 1, 2, 3)
        const ids = []
        for (let n = 0; n < 22; n++)
          ids.push((yield* queue.enqueue(jobs, note(n), { app: apps[(n * n + (n >> 1)) % 4], queue: "merged" })).id)
        expect(new Set(ids).size).toBe(22)
        for (const limit of [1, 5, 100]) {
          const listed = yield* everyPage((cursor) => queue.listAllDocuments({ queue: "merged", cursor, limit }))
          expect(listed.map(({ id }) => id).toSorted()).toEqual(ids.toSorted())
          const times = listed.map(({ createdAt }) => createdAt.epochMilliseconds)
          expect(times).toEqual(times.toSorted((a, b) => b - a))
        }
        const stats = yield* everyPage((cursor) => Queues.use(({ list }) => list({ cursor, limit: 1 })))
        expect(stats.find(({ name }) => name === "merged")).toMatchObject({
          counts: { pending: 22 },
          due: [{ kind: "Note" }]
        })
      })
    )

    it.effect("a job commits or rolls back with the user's own rows, from a service and from SQL", () =>
      Effect.gen(function* () {
        const [sql, queue] = [yield* SqlClient.SqlClient, yield* JobQueue]
        const apps = yield* appsIn(1, 2)
        yield* sql`CREATE TABLE orders (id integer PRIMARY KEY)`
        if (PartitionedDatabase.citusUrl)
          yield* sql`SELECT FROM create_distributed_table('orders', 'id', shard_count => 2)`
        const order = (n) =>
          Effect.gen(function* () {
            yield* sql`INSERT INTO orders VALUES (${n}), (${n + 100})`
            yield* queue.enqueue(jobs, note(n), { app: apps[0], queue: "orders", orderKey: "k" })
            yield* sql`SELECT pinwork.enqueue('Note', ${JSON.stringify({ n })}, app => ${apps[1]}, queue => 'orders')`
            yield* EventLog.use(({ append }) => append(jobs, note(n), { app: apps[0] }))
          })
        yield* sql.withTransaction(order(1))
        yield* Effect.flip(sql.withTransaction(Effect.andThen(order(2), Effect.fail("changed my mind"))))

        expect(yield* sql`SELECT id FROM orders ORDER BY id`).toEqual([{ id: 1 }, { id: 101 }])
        const { items } = yield* queue.listAllDocuments({ queue: "orders" })
        expect(items.map(({ app, payload }) => [app, payload.data.n]).toSorted()).toEqual(
          apps.map((app) => [app, 1]).toSorted()
        )
        expect((yield* EventLog.use(({ read }) => read({ app: apps[0], type: "custom.*" }))).items).toHaveLength(1)
      })
    )

    it.effect("one worker serves every partition, within one concurrency, and is listed once", () =>
      Effect.gen(function* () {
        const queue = yield* JobQueue
        const apps = yield* appsIn(0, 1, 2, 3)
        const [full, go] = [yield* Deferred.make(), yield* Latch.make()]
        let [running, most] = [0, 0]
        const Note = ({ n }, job) =>
          Effect.gen(function* () {
            most = Math.max(most, ++running)
            if (running === 3) yield* Deferred.succeed(full, undefined)
            yield* go.await
            running--
            return yield* job.completeWith(Effect.succeed(`${job.app} ${n}`))
          })
        const receipts = yield* Effect.forEach([...apps, ...apps], (app, n) =>
          queue.enqueue(jobs, note(n), { app, queue: "shared" })
        )
        yield* Layer.build(Worker.layer(jobs, { Note }, { queue: "shared", concurrency: 3 }))
        yield* Deferred.await(full)
        expect((yield* Workers.use(({ list }) => list({ queue: "shared" }))).items).toMatchObject([{ running: 3 }])
        expect((yield* Workers.use(({ list }) => list({ app: apps[3], job: receipts[3].id }))).items).toHaveLength(1)

        yield* go.open
        for (const [n, { id }] of receipts.entries())
          expect(yield* queue.awaitResult(id, { app: apps[n % 4] })).toBe(`${apps[n % 4]} ${n}`)
        expect(most).toBe(3)
      })
    )

    it.effect("a handler is stopped when its job is cancelled, and no other partition's is", () =>
      Effect.gen(function* () {
        const queue = yield* JobQueue
        const apps = yield* appsIn(1, 2)
        const [started, stopped] = [[yield* Latch.make(), yield* Latch.make()], yield* Latch.make()]
        const Note = ({ n }) =>
          Effect.andThen(
            started[n].open,
            n === 0 ? Effect.onInterrupt(Effect.never, () => stopped.open) : stopped.await
          )
        yield* Layer.build(Worker.layer(jobs, { Note }, { queue: "cancelled" }))
        const [first, second] = yield* Effect.forEach(apps, (app, n) =>
          queue.enqueue(jobs, note(n), { app, queue: "cancelled" })
        )
        yield* Effect.forEach(started, (latch) => latch.await)
        yield* queue.cancel(first.id, { app: apps[0] })
        yield* queue.awaitResult(second.id, { app: apps[1] })
        expect(yield* queue.getDocument(second.id, { app: apps[1] })).toMatchObject({ attempt: 1, errors: [] })
      })
    )

    it.effect("leases come from each partition in turn, wake a long poll, and settle in one batch", () =>
      Effect.gen(function* () {
        const [queue, leases] = [yield* JobQueue, yield* Leases]
        const apps = yield* appsIn(1, 2, 3)
        for (const app of [...apps, ...apps]) yield* queue.enqueue(jobs, note(0), { app, queue: "remote" })
        const taken = (yield* Effect.replicateEffect(leases.acquire(catalog, { queue: "remote" }), 6)).flat()
        expect(new Set(taken.slice(0, 3).map(({ job }) => job.app)).size).toBe(3)

        const items = [...taken.map(({ lease }) => lease), "1.9900000000000001.nonsense"].map((lease) => ({
          lease,
          outcome: "complete"
        }))
        expect((yield* leases.settleMany(items)).map(({ _tag }) => _tag)).toEqual([
          ...taken.map(() => "Success"),
          "Failure"
        ])

        const poll = yield* Effect.forkChild(leases.acquire(catalog, { queue: "remote", waitMs: 30_000 }))
        const { id } = yield* queue.enqueue(jobs, note(1), { app: apps[2], queue: "remote", delayMs: 200 })
        expect(yield* Fiber.join(poll)).toMatchObject([{ job: { id } }])
      })
    )

    it.effect("a queue's settings hold in every partition, and a limit on the whole of it is refused", () =>
      Effect.gen(function* () {
        const [queues, leases] = [yield* Queues, yield* Leases]
        const [app] = yield* appsIn(3)
        yield* JobQueue.use(({ enqueueMany }) =>
          enqueueMany(
            jobs,
            [1, 2].map((n) => ({ payload: note(n), queue: "set" })),
            { app }
          )
        )
        yield* queues.configure("set", { paused: true, concurrencyPerApp: 1 })
        expect(yield* leases.acquire(catalog, { queue: "set" })).toEqual([])
        yield* queues.configure("set", { paused: false, concurrency: null })
        expect(yield* leases.acquire(catalog, { queue: "set", max: 5 })).toHaveLength(1)

        const refusal = yield* Effect.flip(queues.configure("set", { concurrency: 5, rate: { limit: 1, perMs: 1 } }))
        expect(refusal.issues).toMatchObject(
          ["/concurrency", "/rate"].map((path) => ({ path, message: expect.stringContaining("across partitions") }))
        )
      })
    )

    it.effect("each partition has a log, which a reader must name", () =>
      Effect.gen(function* () {
        const [log, consumers] = [yield* EventLog, yield* Consumers]
        const [app] = yield* appsIn(2)
        expect((yield* Effect.flip(log.read())).message).toContain('Name an "app", or a "partition" from 0 to 3')
        expect((yield* Effect.flip(consumers.put("all", { position: "0" }))).message).toContain("a log of its own")

        const { items } = yield* log.read({ partition: 2, limit: 1000 })
        expect(items.map(({ id }) => Number(id))).toEqual(items.map((_, index) => index + 1))
        expect(yield* Stream.runCollect(Stream.take(log.stream({ app }), 1))).toEqual([items.at(-1)])

        for (const partition of [0, 2, 3]) yield* consumers.put("all", { position: "0" }, { partition })
        expect(
          (yield* everyPage((cursor) => consumers.list({ cursor, limit: 1 }))).map(({ partition }) => partition)
        ).toEqual([0, 2, 3])
        const counted = (yield* log.count({ type: "app.created" })).items.reduce((sum, { count }) => sum + count, 0)
        expect(counted).toBeGreaterThanOrEqual(made)
      })
    )

    it.effect("maintenance fires schedules in the partitions, and collection covers them", () =>
      Effect.gen(function* () {
        const [app, other] = yield* appsIn(3, 1)
        yield* Schedules.use(({ put }) =>
          put(jobs, "tick", { cron: "* * * * * *", job: { payload: note(1), queue: "ticks" } }, { app })
        )
        yield* Layer.build(Maintenance.layer())
        expect(yield* Leases.use(({ acquire }) => acquire(catalog, { queue: "ticks", waitMs: 30_000 }))).toMatchObject([
          { job: { app } }
        ])

        const store = yield* ConfigStore
        yield* store.collect({ grace: 0 })
        for (const owner of [app, other]) yield* store.put(jobs, note(7), { app: owner })
        expect(yield* store.collect({ grace: 0 })).toMatchObject({ configs: 2 })
      })
    )

    it.effect("maintenance promotes a canary in a partition, and a watcher there sees it", () =>
      Effect.gen(function* () {
        const [app] = yield* appsIn(2)
        const refs = yield* Refs
        yield* refs.rollout(jobs, "live", note(1), { app })
        const steps = [{ percent: 50, minMs: 0, minSuccesses: 0 }]
        yield* Queue.Canaries.use(({ start }) => start(jobs, "live", note(2), { app, steps }))
        yield* Layer.build(Maintenance.layer())
        const promoted = Stream.filter(refs.watch(jobs, "live", { app }), ({ number }) => number === 2)
        expect(yield* Stream.runCollect(Stream.take(promoted, 1))).toMatchObject([{ value: { n: 2 } }])
      })
    )

    it.effect("a canary says that workers cannot read it, though they have long been idle in its partition", () =>
      Effect.gen(function* () {
        const [sql, canaries, queue] = [yield* SqlClient.SqlClient, yield* Queue.Canaries, yield* JobQueue]
        const [app] = yield* appsIn(2)
        const settings = { queue: "unread", configs: Variant.make("Other"), lease: "1 second", pollInterval: 20 }
        yield* Layer.build(Worker.layer(jobs, { Note: () => Effect.void }, settings))
        const eventually = (effect, until) => Effect.repeat(effect, { until, schedule: Schedule.spaced(20) })
        yield* eventually(
          sql`UPDATE pinwork_p2.seen_workers SET last_seen_at = '2000-01-01' WHERE queues = '{unread}' RETURNING 1`,
          ({ length }) => length > 0
        )

        yield* Refs.use(({ rollout }) => rollout(jobs, "live", note(1), { app }))
        yield* canaries.start(jobs, "live", note(2), { app, steps: [{ percent: 50 }] })
        yield* queue.enqueueMany(jobs, Array(40).fill({ payload: note(1), queue: "unread", config: "live" }), { app })
        const { reason } = yield* eventually(canaries.get("live", { app }), ({ reason }) => reason !== null)
        expect(reason).toContain('No worker of the queue "unread" can read the candidate')
      })
    )

    it.effect("the migrator brings a partition up to date, and reaches none that is", () =>
      Effect.gen(function* () {
        const sql = yield* SqlClient.SqlClient
        yield* sql`UPDATE pinwork_p2.schema_changes SET checksum = 'older' WHERE name LIKE '%.sql'`
        expect(yield* Migrations.pending).toEqual([])
        yield* sql`UPDATE pinwork.partition_schemas SET installed = 'older' WHERE number = 2`
        expect(yield* Migrations.pending).toEqual(["functions in partition 2"])
        expect(yield* Migrations.run).toEqual(["functions in partition 2"])

        const [app] = yield* appsIn(2)
        yield* JobQueue.use(({ enqueue }) => enqueue(jobs, note(1), { app, queue: "migrated" }))
        expect(yield* Worker.runUntilIdle(Worker.layer(jobs, { Note: () => Effect.void }, { queue: "migrated" }))).toBe(
          1
        )
      })
    )
  }
)

describe("adding the first", () => {
  it.live("is refused until it would lose nothing, and a running worker then serves the new partitions", () =>
    Effect.gen(function* () {
      const [sql, partitions, queues, queue] = [
        yield* SqlClient.SqlClient,
        yield* Partitions,
        yield* Queues,
        yield* JobQueue
      ]
      yield* Layer.build(Worker.layer(jobs, { Note: ({ n }) => Effect.succeed(n) }))
      const { application } = yield* Applications.use(({ ensure }) => ensure("old"))
      expect(application).not.toHaveProperty("partition")

      yield* queues.configure("slow", { concurrency: 1, paused: true })
      expect((yield* Effect.flip(partitions.add(1))).message).toContain('on the queue "slow" first')
      yield* queues.configure("slow", { concurrency: null })
      yield* sql`CREATE SCHEMA pinwork_p1`
      expect((yield* Effect.flip(partitions.add(1))).message).toContain("needs the schema pinwork_p1")
      yield* sql`DROP SCHEMA pinwork_p1`
      expect((yield* Effect.flip(partitions.add(65))).message).toContain("/count")

      expect(yield* partitions.add(1)).toEqual([1])
      expect(yield* Applications.use(({ get }) => get("old"))).toEqual({ ...application, partition: 0 })
      const [app] = yield* appsIn(undefined)
      const { id } = yield* queue.enqueue(jobs, note(5), { app })
      expect(yield* queue.awaitResult(id, { app })).toBe(5)
      expect(yield* sql`SELECT name, paused FROM pinwork_p1.queues`).toEqual([{ name: "slow", paused: true }])
    }).pipe(Effect.scoped, Effect.provide(Layer.provideMerge(Partitions.layer, PartitionedDatabase.layerBefore)))
  )
})
