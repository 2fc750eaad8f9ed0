/** Fills Pinwork with work as it comes in a real system, through the public API. */
import { Sum } from "@pinwork/domain"
import { JobQueue, Queues } from "@pinwork/queue"
import { Applications, ConfigStore } from "@pinwork/store"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Random from "effect/Random"
import * as Schema from "effect/Schema"
import { database, kindsOf, Noop, Setting } from "../queues/pinwork.ts"

/** How jobs differ from plain ones. Each draws its kind, its config and its order key from so many, at random. */
export interface Mix {
  readonly kinds?: number
  readonly configs?: number
  readonly orderKeys?: number
  /** The applications take turns, five jobs at a time. */
  readonly apps?: number
  readonly limits?: { readonly concurrency?: number; readonly concurrencyPerApp?: number }
  /** So many other jobs come first, pinned to a version of a config that the worker does not know. */
  readonly tooNew?: number
}

const NewerSetting = Setting.next({ m: Schema.Int }, ({ n }) => ({ m: n }))

const services = Layer.mergeAll(JobQueue.layer, Queues.layer, Applications.layer, ConfigStore.layer)

const upTo = (count: number): ReadonlyArray<number> => Array.from({ length: count }, (_, index) => index)

/** Enqueues the jobs of a mix. */
export const fill = (url: string, mix: Mix, jobs: number): Promise<void> =>
  Effect.gen(function* () {
    const [queue, store, applications] = [yield* JobQueue, yield* ConfigStore, yield* Applications]
    if (mix.limits !== undefined) yield* (yield* Queues).configure("default", mix.limits)
    if (mix.tooNew !== undefined) {
      const { address } = yield* store.put(NewerSetting, { m: 0 })
      yield* queue.enqueueMany(
        Noop,
        upTo(mix.tooNew).map(() => ({ payload: { n: jobs }, config: address }))
      )
    }

    const variants = kindsOf(mix.kinds ?? 1)
    const apps = upTo(mix.apps ?? 0).map((index) => `app-${index}`)
    const keys = upTo(mix.orderKeys ?? 0).map(String)
    const configs = yield* Effect.forEach(upTo(mix.configs ?? 0), (n) => store.put(Setting, { n }))
    yield* Effect.forEach(apps, (app) => applications.ensure(app))

    const draw = <A>(from: ReadonlyArray<A>) =>
      Effect.map(Random.next, (share) => from[Math.floor(share * from.length)])
    const requests = yield* Effect.forEach(
      upTo(jobs),
      Effect.fnUntraced(function* (n) {
        const [variant = Noop, config, orderKey] = [yield* draw(variants), yield* draw(configs), yield* draw(keys)]
        return { payload: { _tag: variant.kind, n }, config: config?.address, orderKey }
      })
    )
    const sum = Sum.make(...variants)
    yield* Effect.forEach(Arr.chunksOf(requests, apps.length > 0 ? 5 : 1000), (chunk, index) =>
      queue.enqueueMany(sum, chunk, { app: apps[index % apps.length] })
    )
  }).pipe(Random.withSeed(1), Effect.provide(Layer.provide(services, database(url))), Effect.runPromise)
