import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { suite, trial } from "./trial.ts"

const nothing = { succeeded: 0, failed: 0 }

suite("A workflow that meets a canary", (it) => {
  it.effect("counts for no sleep or wait, and goes back with its steps wherever the rollback finds it", () =>
    Effect.gen(function* () {
      const { app, jobs, leases, run, take, get, status, abort, logged, stable, candidate } = yield* trial()
      const flows = (yield* run()).candidate.slice(0, 3)
      const [sleeping, waiting, running] = flows
      const ids = flows.map(({ job }) => job.id)
      const nap = { name: "nap", delayMs: 3_600_000 }
      for (const { lease } of flows) yield* leases.saveStep(lease, "charge", { result: candidate })
      yield* Effect.all([leases.sleep(sleeping.lease, nap), leases.wait(waiting.lease, { signal: "go" })])
      expect((yield* status).counts).toEqual({ stable: nothing, candidate: nothing })

      yield* abort
      expect((yield* get(running.job.id)).config).toBe(candidate)
      yield* leases.sleep(running.lease, nap)
      expect(yield* Effect.forEach(ids, get)).toMatchObject(
        [null, "go", null].map((waitingForSignal) => ({ state: "pending", config: stable, waitingForSignal }))
      )
      expect((yield* logged("job.repinned")).map(({ subject }) => subject).toSorted()).toEqual(ids.toSorted())
      expect(yield* take()).toEqual([])

      yield* jobs.run(sleeping.job.id, { app })
      yield* jobs.signal(waiting.job.id, "go", 1, { app })
      yield* jobs.run(running.job.id, { app })
      expect(yield* take()).toMatchObject(
        ids.map((id) => ({
          job: { id, attempt: 1 },
          config: { data: { host: "stable" } },
          steps: { charge: candidate }
        }))
      )
    })
  )

  it.effect("counts once, when it completes after its sleep", () =>
    Effect.gen(function* () {
      const { leases, run, take, complete, status } = yield* trial()
      const [{ lease }] = (yield* run()).candidate
      yield* leases.sleep(lease, { name: "nap", delayMs: 0 })
      yield* complete(yield* take())
      expect((yield* status).counts).toEqual({ stable: nothing, candidate: { succeeded: 1, failed: 0 } })
    })
  )

  it.effect("goes back while it waits for a dependency, and still waits", () =>
    Effect.gen(function* () {
      const { add, send, take, complete, abort, sides } = yield* trial()
      const after = [yield* add(0)]
      yield* Effect.andThen(send(40, { after }), abort)
      const first = yield* take()
      expect(first.map(({ job }) => job.id)).toEqual(after)
      expect(sides(yield* Effect.andThen(complete(first), take())).stable).toHaveLength(40)
    })
  )
})
