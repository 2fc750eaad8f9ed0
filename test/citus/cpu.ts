/** The CPU time that Postgres takes for a job, with and without Citus. The servers must be on this Linux machine, and otherwise idle. */
import { Deferred, Effect, Layer, Result, Schema } from "effect"
import { readdirSync, readFileSync } from "node:fs"
import { Sum, Variant } from "pinwork/domain"
import { Partitions } from "pinwork/partitions"
import { JobQueue, Maintenance, Worker } from "pinwork/queue"
import { Applications } from "pinwork/store"
import { emptyOnCitus, layerAt, onServer, servers } from "../../packages/partitions/test/PartitionedDatabase.ts"

const jobs = Sum.make(Variant.make("Noop", { n: Schema.Int }))
const apps = ["a", "b", "c", "d"]
const tickUs = 10_000

const loads = {
  "in batches": { count: 60_000, batch: 500, callers: 4, concurrency: 1000 },
  "one by one": { count: 12_000, batch: 1, callers: 64, concurrency: 50 }
}
const setups = [
  ["Postgres", 0, 0],
  ["Postgres, 4 partitions", 0, 4],
  ["Citus, 1 node", 1, 4],
  ["Citus, 2 nodes", 2, 4],
  ["Citus, 4 nodes", 4, 4]
] as const

/** The fields of `/proc/PID/stat` from the third on, or none if the process has just ended. */
const statOf = (pid) =>
  Result.try(() =>
    readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ")
      .map(Number)
  ).pipe(Result.getOrElse(() => []))

/** Of a server's first process, its children that have ended, and those that have not. */
const cpuUs = (postmaster) =>
  [
    statOf(postmaster),
    ...readdirSync("/proc")
      .filter(Number)
      .map(statOf)
      .filter(([, parent]) => parent === postmaster)
  ]
    .flatMap((stat) => stat.slice(11, 15))
    .reduce((sum, ticks) => sum + ticks * tickUs, 0)

/** Enqueues jobs while a worker runs them, and returns when the worker has settled the last. */
const pass = Effect.fnUntraced(function* ({ count, batch, callers, concurrency }) {
  const [queue, done] = [yield* JobQueue, yield* Deferred.make()]
  let left = count
  const Noop = () => (--left === 0 ? Effect.asVoid(Deferred.succeed(done, undefined)) : Effect.void)
  yield* Layer.build(Worker.layer(jobs, { Noop }, { concurrency }))
  const send = (n) => {
    const [payload, app] = [{ _tag: "Noop", n }, apps[n % apps.length]]
    return batch === 1
      ? queue.enqueue(jobs, payload, { app })
      : queue.enqueueMany(jobs, Array(batch).fill({ payload }), { app })
  }
  yield* Effect.forEach(Array(count / batch).keys(), send, { concurrency: callers, discard: true })
  yield* Deferred.await(done)
}, Effect.scoped)

const measure = Effect.fnUntraced(function* (postmasters, [name, nodes, partitions]) {
  if (partitions > 0) yield* Partitions.use(({ add }) => add(partitions))
  for (const app of apps) yield* Applications.use(({ ensure }) => ensure(app))
  yield* Layer.build(Maintenance.layer())
  for (const [label, load] of Object.entries(loads)) {
    yield* pass({ ...load, count: load.count / 6 })
    const before = postmasters.map(cpuUs)
    yield* pass(load)
    const [first, ...others] = postmasters.slice(0, nodes + 1).map((pid, at) => (cpuUs(pid) - before[at]) / load.count)
    const onNodes =
      nodes === 0 ? "" : ` on the coordinator, ${others.reduce((a, b) => a + b).toFixed(1)} µs on the nodes`
    console.log(`${name}, ${label}: ${first.toFixed(1)} µs${onNodes}`)
  }
}, Effect.scoped)

await Effect.gen(function* () {
  const postmasters = yield* Effect.forEach(yield* servers, (server) =>
    onServer(server, (sql) => Effect.map(sql`SELECT pg_backend_pid() AS pid`, ([{ pid }]) => statOf(pid)[1]))
  )
  for (const setup of setups.filter(
    ([name, nodes]) => nodes < postmasters.length && name.match(process.argv[3] ?? "")
  )) {
    yield* Effect.flatMap(emptyOnCitus(setup[1]), ({ url }) =>
      Effect.provide(measure(postmasters, setup), Layer.provideMerge(Partitions.layer, layerAt(url)))
    ).pipe(Effect.scoped)
  }
}).pipe(Effect.runPromise)
