import { layer } from "@effect/vitest"
import { EventLog } from "@pinwork/events"
import { Hints } from "@pinwork/postgres/internal"
import { Refs } from "@pinwork/store"
import { Deferred, Effect, Fiber, Layer } from "effect"
import { Canaries } from "../../src/index.ts"
import { judgeCanaries, takeBackJobs } from "../../src/internal/canaries/upkeep.ts"
import { scene, services, Target } from "../Harness.ts"

export const suite = layer(Layer.provideMerge(Layer.merge(Canaries.layer, Hints.layer), services), {
  excludeTestServices: true
})

export { judgeCanaries as judge, takeBackJobs as sweep }

/** A step that is never passed by itself. */
export const holding = [{ percent: 50, minMs: 3_600_000 }]

/** A scene whose ref `live` has a canary. Nothing judges it or takes its jobs back unless the test does. */
export const trial = Effect.fnUntraced(function* (options = {}) {
  const base = yield* scene
  const { app, jobs, leases, sql } = base
  const canaries = yield* Canaries
  const refs = yield* Refs
  const log = yield* EventLog
  yield* refs.rollout(Target, "live", { host: "stable" }, { app })
  const canary = yield* canaries.start(options.sum ?? Target, "live", options.value ?? { host: "candidate" }, {
    app,
    steps: holding,
    ...options
  })
  const { stable, candidate } = canary
  const all = Effect.map(jobs.listDocuments({ app, limit: 1000 }), ({ items }) => items.toReversed())

  /** Sorts jobs, or leases of them, by the config that they have. */
  const sides = (items) => ({
    stable: items.filter((item) => (item.job ?? item).config === stable),
    candidate: items.filter((item) => (item.job ?? item).config === candidate)
  })
  const send = (count, more = {}) => base.addMany(count, () => ({ config: "live", ...more }))
  const each = (act) => (taken) => Effect.forEach(taken, ({ lease }) => act(lease), { concurrency: "unbounded" })

  return {
    ...base,
    canaries,
    refs,
    canary,
    stable,
    candidate,
    all,
    sides,
    send,
    /** Enqueues by the ref's name and leases them all. Of 60, each side has at least 5 all but once in 10^12 times. */
    run: (count = 60, more = {}) => Effect.map(Effect.andThen(send(count, more), base.take()), sides),
    complete: each((lease) => leases.complete(lease)),
    fail: (taken, how = {}) => each((lease) => leases.fail(lease, { message: "no", delayMs: 0, ...how }))(taken),
    status: canaries.get("live", { app }),
    abort: canaries.abort("live", { app }),
    head: refs.getDocument("live", { app }),
    logged: (type) => Effect.map(log.read({ app, type, limit: 1000 }), ({ items }) => items),
    /** Runs an effect in a transaction that stays open, and gives the effect that commits it. */
    uncommitted: Effect.fnUntraced(function* (effect) {
      const [written, go] = [yield* Deferred.make(), yield* Deferred.make()]
      const fiber = yield* Effect.forkChild(
        sql.withTransaction(Effect.andThen(Deferred.complete(written, effect), Deferred.await(go)))
      )
      yield* Deferred.await(written)
      return Effect.andThen(Deferred.succeed(go, undefined), Fiber.join(fiber))
    })
  }
})
