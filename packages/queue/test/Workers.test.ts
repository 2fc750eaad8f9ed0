import { expect } from "@effect/vitest"
import { ConfigStore } from "@pinwork/store"
import { Effect } from "effect"
import { hostname } from "node:os"
import { Workers } from "../src/index.ts"
import { pruneWorkers } from "../src/internal/workers/workerRows.ts"
import { eventually, numbers, Resize, scene, suite, Target } from "./Harness.ts"

const workers = Workers.useSync((service) => service).pipe(Effect.provide(Workers.layer))
const list = (query) => Effect.flatMap(workers, (service) => Effect.map(service.list(query), ({ items }) => items))
const names = (query) => Effect.map(list(query), (items) => items.map(({ name }) => name))
const get = (id, options?) => Effect.flatMap(workers, (service) => service.get(id, options))

const age = ({ sql, queue }, interval) =>
  sql`UPDATE pinwork.seen_workers SET last_seen_at = now() - ${interval}::interval WHERE ${queue} = ANY (queues)`

suite("Workers", (it) => {
  it.effect("a worker is listed with what it runs, and its jobs still name it once it has stopped", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const { queue } = own
      const id = yield* own.add(1)
      const listed = yield* Effect.scoped(
        own
          .start({ Count: () => Effect.never, Resize: () => Effect.void }, { shutdownTimeout: 0 })
          .pipe(Effect.andThen(own.reaches(id, "running")), Effect.andThen(list({ queue })))
      )
      const { worker } = yield* own.get(id)
      expect(listed).toMatchObject([
        { id: worker, state: "live", remote: false, host: hostname(), pid: process.pid, queues: [queue], running: 1 }
      ])
      expect(listed[0]).toMatchObject({ kinds: ["Count", "Resize"], versions: { Count: 1, Resize: 2 } })
      expect(yield* list({ queue })).toEqual([])
      expect(yield* get(worker)).toMatchObject({ state: "stopped", running: 0 })
    })
  )

  it.effect("one over HTTP is live while it polls or holds a lease, and those with no name are listed as one", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const { queue } = own
      const id = yield* own.add(1)
      const [{ job }] = yield* own.take({ worker: { name: "a", host: "h", pid: 7 } })
      yield* Effect.replicateEffect(own.take(), 2)
      expect(yield* list({ queue })).toMatchObject([
        { name: null, remote: true, running: 0 },
        { id: job.worker, name: "a", host: "h", pid: 7, running: 1 }
      ])
      yield* age(own, "1 minute")
      expect(yield* names({ queue })).toEqual(["a"])
      yield* own.expire(id)
      expect(yield* names({ queue, state: "lost" })).toEqual([null, "a"])
    })
  )

  it.effect("a poll that waits keeps its worker live", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const live = eventually(list({ queue: own.queue }), (items) => items.length === 1)
      yield* Effect.forkChild(own.take({ leaseMs: 1000, waitMs: 60_000 }))
      yield* live
      yield* age(own, "1 minute")
      yield* live
    })
  )

  it.effect("those that could take a job know its queue, its version and its config", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const { app, queue } = own
      const ask = (name, request) => own.take({ worker: { name }, ...request })
      yield* ask("elsewhere", { queue: "elsewhere" })
      yield* ask("other kind", { kinds: ["Count"] })
      yield* ask("older", { kinds: ["Resize@1"] })
      yield* ask("no config", { configKinds: [] })
      yield* ask("able")
      const { address } = yield* (yield* ConfigStore).put(Target, { host: "a" }, { app })
      const takers = (options) =>
        Effect.flatMap(own.jobs.enqueue(Resize, { width: 1 }, { app, queue, ...options }), ({ id }) =>
          names({ app, job: id })
        )
      expect(yield* takers({})).toEqual(["able", "no config"])
      expect(yield* takers({ config: address })).toEqual(["able"])
      expect(yield* Effect.flip(list({ job: yield* own.add(1) }))).toMatchObject({ _tag: "NotFound", resource: "job" })
    })
  )

  it.effect("an application sees only its own queues and jobs", () =>
    Effect.gen(function* () {
      const [ours, theirs] = [yield* scene, yield* scene]
      const ids = [yield* ours.add(1), yield* theirs.add(2), yield* theirs.add(3, { queue: ours.queue })]
      yield* theirs.take({ worker: { name: "theirs" }, kinds: ["Resize"] })
      yield* ours.start({ Count: () => Effect.never }, { queue: [ours.queue, theirs.queue], shutdownTimeout: 0 })
      yield* Effect.forEach([ours, theirs, theirs], (own, index) => own.reaches(ids[index], "running"))

      expect(yield* list({ app: ours.app })).toMatchObject([{ queues: [ours.queue], running: 1 }])
      const [shared, other] = yield* list({ queue: theirs.queue })
      expect(shared.running).toBe(3)
      expect(yield* list({ app: ours.app, queue: theirs.queue })).toEqual([])
      expect(yield* Effect.flip(get(other.id, { app: ours.app }))).toMatchObject({ _tag: "NotFound" })
    })
  )

  it.effect("suspects are kept apart for workers over HTTP that name themselves", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const ids = yield* own.addMany(3, () => ({ maxAttempts: 2 }))
      yield* own.take()
      yield* Effect.forEach(ids, own.expire)
      const taken = yield* Effect.forEach(["a", "a", "b"], (name) => own.take({ worker: { name } }))
      expect(taken.map(numbers)).toEqual([[0], [], [1]])
    })
  )

  it.effect("pages end at their limit or at about 4 MiB, and pruning leaves the latest", () =>
    Effect.gen(function* () {
      const own = yield* scene
      const { sql, queue } = own
      const insert = (count, kinds) => sql`
        INSERT INTO pinwork.seen_workers (id, remote, app, lease_ms, queues, kinds)
        SELECT gen_random_uuid(), true, ${own.app}, 3600000, ARRAY[${queue}], ${JSON.stringify(kinds)} FROM generate_series(1, ${count})`
      const page = (query) => Effect.flatMap(workers, (service) => service.list({ queue, ...query }))
      yield* insert(30, { ["K".repeat(100_000)]: 1 })
      const first = yield* page({})
      const second = yield* page({ cursor: first.next, limit: 5 })
      const third = yield* page({ cursor: second.next })
      expect([first, second, third].map(({ items }) => items.length)).toEqual([21, 5, 4])
      expect(new Set([first, second, third].flatMap(({ items }) => items.map(({ id }) => id))).size).toBe(30)
      expect(third.next).toBe(null)
      expect(yield* Effect.flip(page({ cursor: "1.x" }))).toMatchObject({ _tag: "InvalidRequest" })

      const kept = Effect.andThen(pruneWorkers, sql`SELECT kinds FROM pinwork.seen_workers WHERE app = ${own.app}`)
      yield* age(own, "29 days")
      expect(yield* kept).toHaveLength(30)
      yield* insert(10_000, {})
      expect(yield* kept).toEqual(Array(10_000).fill({ kinds: {} }))
      yield* age(own, "31 days")
      expect(yield* kept).toEqual([])
    })
  )
})
