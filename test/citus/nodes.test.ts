import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Layer, Schedule, Schema, Stream } from "effect"
import { SqlClient } from "effect/sql"
import { execSync } from "node:child_process"
import { Sum, Variant } from "pinwork/domain"
import { EventLog } from "pinwork/events"
import { Partitions } from "pinwork/partitions"
import { JobQueue, Maintenance, Worker } from "pinwork/queue"
import { Applications } from "pinwork/store"
import { allowConnections, emptyOnCitus, layerAt, servers } from "../../packages/partitions/test/PartitionedDatabase.ts"

const jobs = Sum.make(
  Variant.make("Order", { n: Schema.Int }).withDefaults({ maxAttempts: 1000, backoff: { baseMs: 20, maxMs: 200 } })
)
const apps = ["a", "b", "c", "d"]

const until = (isDone) => Effect.repeat(isDone, { until: Boolean, schedule: Schedule.spaced("50 millis") })

/** `PINWORK_TEST_CITUS_STOP` and `…_START` are commands that are given `$PORT`. Without them a node only refuses connections. */
const stopped = (node, database) => {
  const shell = (command) =>
    Effect.sync(() => execSync(command, { env: { ...process.env, PORT: node.port }, stdio: "ignore" }))
  const allow = (allowed) => allowConnections(node, database, allowed)
  const { PINWORK_TEST_CITUS_STOP: stop, PINWORK_TEST_CITUS_START: start } = process.env
  return Effect.acquireRelease(stop ? shell(stop) : allow(false), () =>
    Effect.orDie(start ? shell(start) : allow(true))
  )
}

const scenario = Effect.fnUntraced(function* ({ name, addNode }) {
  const [sql, queue, partitions] = [yield* SqlClient.SqlClient, yield* JobQueue, yield* Partitions]
  yield* partitions.add(apps.length)
  for (const app of apps) yield* Applications.use(({ ensure }) => ensure(app))
  yield* sql`CREATE TABLE orders (n integer PRIMARY KEY)`
  yield* sql`CREATE TABLE shipments (place bigint GENERATED ALWAYS AS IDENTITY, job bigint, app text, n integer)`

  const handled = Object.fromEntries(apps.map((app) => [app, 0]))
  const Order = ({ n }, job) =>
    job
      .completeWith(Effect.asVoid(sql`INSERT INTO shipments (job, app, n) VALUES (${job.id}, ${job.app}, ${n})`))
      .pipe(Effect.map(() => void handled[job.app]++))
  yield* Layer.build(Layer.merge(Worker.layer(jobs, { Order }, { lease: "2 seconds" }), Maintenance.layer()))

  // Even orders go with a row of the user's own, through the coordinator. Odd ones go straight to the node, in one line.
  let last = 0
  const acknowledged = []
  const order = (app, n) =>
    (n % 2 === 0
      ? sql.withTransaction(
          Effect.andThen(sql`INSERT INTO orders VALUES (${n})`, queue.enqueue(jobs, { _tag: "Order", n }, { app }))
        )
      : queue.enqueue(jobs, { _tag: "Order", n }, { app, orderKey: "line" })
    ).pipe(Effect.map(({ id }) => acknowledged.push({ app, id: Number(id), n })))
  const produce = (app) =>
    Effect.suspend(() => Effect.ignore(order(app, ++last))).pipe(Effect.repeat(Schedule.spaced("40 millis")))
  const load = yield* Effect.forkChild(Effect.forEach(apps, produce, { concurrency: "unbounded" }))
  const goOn = (some) =>
    Effect.suspend(() => {
      const before = { ...handled }
      return until(Effect.sync(() => some.every((app) => handled[app] >= before[app] + 10)))
    })
  yield* goOn(apps)

  const [, , second] = yield* servers
  yield* addNode(second)
  yield* sql`SELECT FROM citus_rebalance_start(rebalance_strategy => 'by_shard_count')`
  yield* sql`SELECT FROM citus_rebalance_wait()`
  const placed = (yield* partitions.list).slice(1)
  const [moved, stayed] = [true, false].map((is) =>
    apps.filter((_, at) => placed[at].node.endsWith(`:${second.port}`) === is)
  )
  expect([moved.length, stayed.length]).toEqual([2, 2])
  yield* goOn(apps)

  yield* Effect.scoped(
    Effect.gen(function* () {
      yield* stopped(second, name)
      expect(yield* Effect.flip(order(moved[0], -1))).toMatchObject({ _tag: "SqlError" })
      // So does a process that starts now.
      yield* Effect.provide(
        JobQueue.use(({ listDocuments }) => listDocuments({ app: stayed[0] })),
        Layer.fresh(Partitions.layer)
      )
      yield* goOn(stayed)
    })
  )
  yield* goOn(apps)
  yield* Fiber.interrupt(load)
  // Citus finishes the two-phase commits that the stop cut short once a minute.
  const unfinished = Effect.forEach(["pending", "running"], (state) => queue.listAllDocuments({ state, limit: 1 }))
  yield* until(
    Effect.map(Effect.andThen(sql`SELECT FROM recover_prepared_transactions()`, unfinished), (pages) =>
      pages.every(({ items }) => items.length === 0)
    )
  )

  const shipments = yield* sql`SELECT job::float8 AS id, app, n FROM shipments ORDER BY place`
  expect(new Set(shipments.map(({ n }) => n)).size).toBe(shipments.length)
  expect(shipments).toEqual(expect.arrayContaining(acknowledged))
  const orders = (yield* sql`SELECT n FROM orders`).map(({ n }) => n)
  expect(
    shipments
      .map(({ n }) => n)
      .filter((n) => n % 2 === 0)
      .toSorted()
  ).toEqual(orders.toSorted())
  for (const app of apps) {
    const rising = (numbers) => expect(numbers).toEqual(numbers.toSorted((x, y) => x - y))
    const own = shipments.filter((shipment) => shipment.app === app)
    rising(acknowledged.filter((job) => job.app === app).map(({ id }) => id))
    rising(own.map(({ n }) => n).filter((n) => n % 2 === 1))
    const log = yield* EventLog
    const { next: head } = yield* log.read({ app, after: "now" })
    const events = yield* Stream.runCollect(Stream.take(log.stream({ app }), Number(head)))
    expect(events.map(({ id }) => Number(id))).toEqual(events.map((_, index) => index + 1))
    const completed = events.filter(({ type }) => type === "job.completed").map(({ subject }) => Number(subject))
    expect(completed.toSorted()).toEqual(own.map(({ id }) => id).toSorted())
  }
})

it.live(
  "under load, nothing acknowledged is lost when a node is added, the partitions are rebalanced, and a node stops",
  () =>
    Effect.flatMap(emptyOnCitus(1), (database) =>
      scenario(database).pipe(
        Effect.scoped,
        Effect.provide(Layer.provideMerge(Partitions.layer, layerAt(database.url)))
      )
    ).pipe(Effect.scoped),
  240_000
)
