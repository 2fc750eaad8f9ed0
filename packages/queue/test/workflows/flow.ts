import { Deferred, Effect, Fiber } from "effect"
import { scene } from "../Harness.ts"

/** A scene, with what the tests of workflows do again and again. */
export const flow = Effect.gen(function* () {
  const own = yield* scene
  const { app, jobs, leases, sql, take } = own
  const [{ id: appId }] = yield* sql`SELECT id FROM pinwork.applications WHERE name = ${app}`
  return {
    ...own,
    /** Claims the one job that is due, which must be this one, and ends it. */
    end: Effect.fnUntraced(function* (id, how) {
      const taken = yield* take()
      if (taken.map(({ job }) => job.id).join() !== id) return yield* Effect.die(`Job ${id} is not the one that is due`)
      const [{ lease }] = taken
      yield* how === "complete" ? leases.complete(lease) : leases.fail(lease, { message: "no", retry: false })
      return id
    }),
    signal: (id, name, data) => Effect.map(jobs.signal(id, name, data, { app }), ({ outcome }) => outcome),
    timeline: (id) =>
      Effect.map(jobs.steps(id, { app }), (steps) => steps.map(({ type, name, state }) => `${type} ${name} ${state}`)),
    /** How many dependencies, steps and signals the application has. */
    rows: Effect.map(
      sql`SELECT FROM pinwork.job_steps WHERE app_id = ${appId} UNION ALL SELECT FROM pinwork.job_dependencies WHERE app_id = ${appId}`,
      ({ length }) => length
    ),
    /** Runs an effect in a transaction that stays open. It gives the effect's value, and the effect that commits. */
    open: Effect.fnUntraced(function* (effect) {
      const [ran, release] = [Deferred.makeUnsafe(), Deferred.makeUnsafe()]
      const fiber = yield* Effect.forkChild(
        sql.withTransaction(Effect.andThen(Deferred.into(effect, ran), Deferred.await(release)))
      )
      return [yield* Deferred.await(ran), Effect.andThen(Deferred.succeed(release, undefined), Fiber.join(fiber))]
    })
  }
})
