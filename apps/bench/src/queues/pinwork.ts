import { Sum, Variant } from "@pinwork/domain"
import { EventLog } from "@pinwork/events"
import { Database, Migrations } from "@pinwork/postgres"
import { JobQueue, Maintenance, Worker } from "@pinwork/queue"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as ManagedRuntime from "effect/ManagedRuntime"
import * as Schema from "effect/Schema"
import * as Scope from "effect/Scope"
import type { Driver, Payload } from "./Driver.ts"

/** The job that is measured. */
export const Noop = Variant.make("Noop", { n: Schema.Int })

/** `Noop`, and more kinds like it. */
export const kindsOf = (count: number) =>
  Arr.makeBy(count, (index) => Variant.make(`Noop${index === 0 ? "" : String(index)}` as const, { n: Schema.Int }))

/** The config that jobs are pinned to. */
export const Setting = Variant.make("Setting", { n: Schema.Int })

/** A migrated database. */
export const database = (url: string, maxConnections?: number) =>
  Layer.provideMerge(Migrations.layer, Database.layer({ url, maxConnections }))

/** Pinwork, through its public API. A job counts as settled once its event has a position in the log. */
export const driver: Driver = {
  table: "pinwork.jobs",
  sql: {
    unfinished: "SELECT count(*) FROM pinwork.jobs",
    completed: `
      SELECT least(
        (SELECT count(*) FROM pinwork.finished_jobs WHERE state = 'completed'),
        (SELECT count(*) FROM pinwork.events WHERE type = 'job.completed')
      ) AS count`,
    unsettled: `
      SELECT FROM pinwork.jobs WHERE stage = 'running'
      UNION ALL SELECT FROM pinwork.event_batches WHERE last_position IS NULL
      LIMIT 1`
  },

  async connect(url, { concurrency, connections, kinds = 1, configs }) {
    const runtime = ManagedRuntime.make(
      Layer.provideMerge(Layer.mergeAll(JobQueue.layer, EventLog.layer), database(url, connections))
    )
    const [queue, log] = await runtime.runPromise(Effect.all([JobQueue, EventLog]))
    const workers = Scope.makeUnsafe()
    return {
      enqueue: (payload) => runtime.runPromise(queue.enqueue(Noop, payload)),
      enqueueMany: (payloads) =>
        runtime.runPromise(
          queue.enqueueMany(
            Noop,
            payloads.map((payload) => ({ payload }))
          )
        ),
      work(onJob) {
        const variants = kindsOf(kinds)
        const handle = (payload: Payload) => Effect.sync(() => onJob(payload))
        const handlers: Record<`Noop${string}`, typeof handle> = Object.fromEntries(
          variants.map(({ kind }) => [kind, handle])
        )
        const worker = Worker.layer(Sum.make(...variants), handlers, {
          concurrency,
          configs: configs ? Setting : undefined
        })
        const working = Layer.provide(worker, Maintenance.layer())
        return runtime.runPromise(Layer.buildWithMemoMap(working, runtime.memoMap, workers))
      },
      // A read of the log numbers what is pending.
      catchUp: () => runtime.runPromise(log.head),
      async close() {
        await runtime.runPromise(Scope.close(workers, Exit.void))
        await runtime.dispose()
      }
    }
  }
}
