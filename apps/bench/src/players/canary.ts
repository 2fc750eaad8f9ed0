/** The player that starts canaries, and takes their jobs back. */
import { Canaries, JobQueue, Maintenance, Worker } from "@pinwork/queue"
import { Refs } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Queue from "effect/Queue"
import * as Schedule from "effect/Schedule"
import { SqlClient } from "effect/sql/SqlClient"
import { database, Noop, Setting } from "../queues/pinwork.ts"
import { inThousands, now } from "./load.ts"

const ref = "live"

const services = (url: string) =>
  Layer.provideMerge(Layer.mergeAll(Canaries.layer, JobQueue.layer, Refs.layer), database(url))

/** Enqueues jobs by a ref's name. With `canary`, the ref has one at 50% that no drain can end. */
export const fill = (url: string, jobs: number, canary: boolean, delayMs?: number): Promise<void> =>
  Effect.gen(function* () {
    const [refs, canaries, queue] = yield* Effect.all([Refs, Canaries, JobQueue])
    yield* refs.rollout(Setting, ref, { n: 1 })
    if (canary) yield* canaries.start(Setting, ref, { n: 2 }, { steps: [{ percent: 50, minMs: 12 * 3_600_000 }] })
    yield* Effect.promise(() =>
      inThousands(jobs, 1, (payloads) =>
        Effect.runPromise(
          queue.enqueueMany(
            Noop,
            payloads.map((payload) => ({ payload, config: ref, delayMs }))
          )
        )
      )
    )
  }).pipe(Effect.provide(services(url)), Effect.runPromise)

/** Throws unless the canary has counted so many successes, on both sides. */
export const checkCounted = (url: string, jobs: number): Promise<void> =>
  Canaries.use((canaries) => canaries.get(ref)).pipe(
    Effect.flatMap(({ counts: { stable, candidate } }) =>
      candidate.succeeded > 0 && stable.succeeded + candidate.succeeded === jobs
        ? Effect.void
        : Effect.die(new Error(`The canary counted ${stable.succeeded} and ${candidate.succeeded} of ${jobs} jobs`))
    ),
    Effect.provide(services(url)),
    Effect.runPromise
  )

/**
 * Aborts the canary, while other jobs go through the same queue one after another. It gives the longest that one of
 * those took from its enqueue to its handler, and the seconds until no job was left on the candidate.
 */
export const takeBack = (url: string): Promise<readonly [slowestMs: number, seconds: number]> =>
  Effect.gen(function* () {
    const [sql, canaries, queue] = yield* Effect.all([SqlClient, Canaries, JobQueue])
    const ran = yield* Queue.unbounded<number>()
    const worker = Worker.layer(Noop, { Noop: ({ n }) => Effect.asVoid(Queue.offer(ran, n)) }, { configs: Setting })
    yield* Layer.build(Layer.provide(worker, Maintenance.layer()))

    let slowestMs = 0
    const probe = Effect.gen(function* () {
      const sent = now()
      yield* Effect.andThen(queue.enqueue(Noop, { n: 0 }, { config: ref }), Queue.take(ran))
      slowestMs = Math.max(slowestMs, now() - sent)
    })
    yield* Effect.replicateEffect(probe, 20)
    slowestMs = 0

    const start = now()
    const left = sql`SELECT FROM pinwork.jobs WHERE on_candidate ORDER BY canary_id LIMIT 1`
    let done = false
    const takeAllBack = canaries.abort(ref).pipe(
      Effect.andThen(Effect.repeat(left, { until: (rows) => rows.length === 0, schedule: Schedule.spaced(50) })),
      Effect.map(() => (done = true))
    )
    yield* Effect.all([takeAllBack, Effect.repeat(probe, { until: () => done, schedule: Schedule.spaced(10) })], {
      concurrency: 2
    })
    return [slowestMs, (now() - start) / 1000] as const
  }).pipe(Effect.scoped, Effect.provide(services(url)), Effect.runPromise)
