/** Fills Pinwork with jobs that a worker has no business with. They go in through the public API, events and all. */
import { Catalog, Variant } from "@pinwork/domain"
import { JobQueue, Leases, Worker } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as ManagedRuntime from "effect/ManagedRuntime"
import * as Schema from "effect/Schema"
import { database, Noop } from "../queues/pinwork.ts"
import { inThousands } from "./load.ts"

/** The ways in which a job can be present and yet not be for the worker. */
export type Crowd = "finished" | "due later" | "of other kinds" | "behind an orderKey"

const Other = Variant.make("Other", { n: Schema.Int })
const delayMs = 86_400_000
const orderKey = "line"

/** Adds a crowd to the queue that the measured jobs will go to. */
export const gather = async (url: string, crowd: Crowd, jobs: number): Promise<void> => {
  const runtime = ManagedRuntime.make(Layer.provideMerge(JobQueue.layer, database(url)))
  const queue = await runtime.runPromise(JobQueue)
  const add = (kind: typeof Noop | typeof Other, options: { delayMs?: number; orderKey?: string } = {}) =>
    inThousands(jobs, 3, (payloads) => {
      const requests = payloads.map((payload) => ({ payload, ...options }))
      return runtime.runPromise(queue.enqueueMany(kind, requests))
    })

  switch (crowd) {
    case "finished":
      await add(Noop)
      break
    case "due later":
      await add(Noop, { delayMs })
      break
    case "of other kinds":
      await add(Other)
      break
    case "behind an orderKey":
      await runtime.runPromise(queue.enqueue(Noop, { n: jobs }, { orderKey, delayMs }))
      await add(Noop, { orderKey })
  }

  const worker = Worker.layer(Noop, { Noop: () => Effect.void }, { concurrency: 2000 })
  const [ran, expected] = [await runtime.runPromise(Worker.runUntilIdle(worker)), crowd === "finished" ? jobs : 0]
  await runtime.dispose()
  if (ran !== expected) throw new Error(`${ran} of the jobs ${crowd} ran, not ${expected}`)
}

/** Leases jobs and lets the leases run out, which is all that the queue sees of a worker that is killed. */
export const abandon = async (url: string, jobs: number): Promise<void> => {
  const leased = await Leases.use(({ acquire }) =>
    acquire(Catalog.make({ jobs: Noop }), { max: jobs, leaseMs: 1000 })
  ).pipe(
    Effect.tap(Effect.sleep("1 second")),
    Effect.provide(Layer.provide(Leases.layer, database(url))),
    Effect.runPromise
  )
  if (leased.length !== jobs) throw new Error(`${leased.length} jobs were abandoned, not ${jobs}`)
}
