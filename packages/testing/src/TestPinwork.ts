import type { Job, Sum } from "@pinwork/domain"
import { TestDatabase } from "@pinwork/postgres/testing"
import type { ConnectOptions, Handlers, JobOf, Pinwork, WorkOptions } from "@pinwork/promises"
import { loggerLayer, makeClient, open, workerLayer } from "@pinwork/promises/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as TestQueue from "./TestQueue.ts"

/** A `Pinwork` on a migrated database of its own, which `close` drops. */
export interface TestPinwork extends Pinwork {
  /** The database, for your own tables and your own pool. */
  readonly url: string
  /** Runs everything that is due, and whatever that enqueues. It counts the attempts. */
  runUntilIdle<Jobs extends Sum.Any, Configs extends Sum.Any | undefined = undefined>(
    jobs: Jobs,
    handlers: Handlers<NoInfer<Jobs>, NoInfer<Configs>>,
    options?: Omit<WorkOptions<Configs>, "maintenance">
  ): Promise<number>
  /** Makes every delayed, snoozed and retrying job due now. */
  skipDelays(): Promise<void>
  /** The jobs of a sum or a variant, oldest first and decoded. They are the pending ones unless `state` says. */
  enqueued<Jobs extends Sum.Any>(
    jobs: Jobs,
    query?: { readonly app?: string; readonly queue?: string; readonly state?: Job.State }
  ): Promise<Array<JobOf<Sum.Type<Jobs>>>>
}

const make = Effect.gen(function* () {
  const { client, calls } = yield* makeClient
  const helpers: Omit<TestPinwork, keyof Pinwork> = {
    url: (yield* TestDatabase).url,
    runUntilIdle: async (jobs, handlers, options = {}) =>
      calls.run(TestQueue.runUntilIdle(workerLayer(jobs, handlers, options))),
    skipDelays: () => calls.run(TestQueue.skipDelays),
    // `toPlain` does to a job what `JobOf` does to its type.
    enqueued: async (jobs, query) => calls.toPlain(await calls.run(TestQueue.enqueued(jobs, query))) as Array<never>
  }
  return { ...client, ...helpers }
})

/** `TestDatabase` and `TestQueue` for programs that use promises. */
export const TestPinwork = {
  /** Makes a database on the server that `PINWORK_TEST_DATABASE_URL` names, or else on an embedded one. */
  create: (options: Pick<ConnectOptions, "log"> = {}): Promise<TestPinwork> =>
    open(Layer.provideMerge(TestDatabase.layer, loggerLayer(options)), make)
}
