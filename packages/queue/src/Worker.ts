/** Works jobs in this process. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { type Document, Sum } from "@pinwork/domain"
import { Hints } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"
import { allOf } from "./internal/claim/claim.ts"
import { recordKinds } from "./internal/fromSql/kinds.ts"
import { Renewer } from "./internal/run/Renewer.ts"
import { PinnedConfigs } from "./internal/claim/PinnedConfigs.ts"
import { Settler } from "./internal/settle/Settler.ts"
import { makeWorker, UntilIdle } from "./internal/run/lifecycle.ts"
import type { Work } from "./internal/run/start.ts"
import type { RunningJob } from "./internal/run/RunningJob.ts"
import { resolve, type Settings } from "./internal/run/settings.ts"
import { shareIn } from "./internal/run/Share.ts"
import { Spread, warnOfPartitions } from "./internal/Spread.ts"

export type { RunningJob } from "./internal/run/RunningJob.ts"
export type {
  Step,
  StepError,
  StepInput,
  StepOutput,
  StepSchema,
  WaitOptions
} from "./internal/workflows/WorkflowMethods.ts"
export { Defaults, type Settings } from "./internal/run/settings.ts"

/** A worker's settings, and the configs that it can read. */
export interface Options<Configs extends Sum.Any | undefined> extends Settings {
  /** With it, a job whose config is of another kind or a newer version waits. Without it, `job.config` is a document. */
  readonly configs?: Configs
}

type ConfigOf<Configs> = Configs extends Sum.Any ? Sum.Type<Configs> : Document.Document

/** A handler for each kind. What it succeeds with is the job's result; if it fails, the job is retried. */
export type Handlers<Jobs extends Sum.Any, Configs extends Sum.Any | undefined = undefined> = {
  readonly [Kind in Sum.Kind<Jobs>]: (
    payload: Extract<Sum.Type<Jobs>, { readonly _tag: Kind }>,
    job: RunningJob<ConfigOf<Configs>>
  ) => Effect.Effect<unknown, unknown, unknown>
}

/** What handlers require. Each attempt has a scope of its own. */
export type Services<H> = {
  [Kind in keyof H]: H[Kind] extends (...args: never) => Effect.Effect<unknown, unknown, infer R>
    ? Exclude<R, Scope.Scope>
    : never
}[keyof H]

type Tagged = Sum.Type<Sum.Any>
type Handler = Work<Tagged, unknown, never>["handle"]

const services = Layer.mergeAll(Settler.layer, Renewer.layer, PinnedConfigs.layer, Hints.layer)

const run = Effect.fnUntraced(function* (
  jobs: Sum.Any,
  handlers: Readonly<Record<string, Handler>>,
  { configs, ...own }: Options<Sum.Any | undefined>
) {
  const settings = yield* resolve(jobs, own)
  const unhandled = jobs.variants.find(({ kind }) => !Object.hasOwn(handlers, kind))
  if (unhandled !== undefined)
    return yield* Effect.die(new TypeError(`The worker has no handler for ${unhandled.kind}`))

  const work: Work<Tagged, unknown, never> = {
    payload: (document) => Sum.decode(jobs, document),
    config: (document) => (configs === undefined ? Result.succeed(document) : Sum.decode(configs, document)),
    handle: (payload, job) => handlers[payload._tag]?.(payload, job) ?? Effect.die("The handler returned no effect")
  }
  yield* recordKinds(jobs)
  const runShare = makeWorker(work, { jobs: allOf(jobs), configs: configs && allOf(configs) }, settings)
  const spread = yield* Spread
  if (spread === undefined) return yield* Effect.andThen(warnOfPartitions, runShare(shareIn(0, spread)))

  const together = yield* Scope.fork(yield* Effect.scope, "parallel")
  yield* Scope.provide(runShare(shareIn(0, spread)), yield* Scope.fork(together))
  const inPartition = (partition: number) =>
    Layer.provide(Layer.effectDiscard(runShare(shareIn(partition, spread))), services)
  yield* Scope.provide(spread.toEach(inPartition), yield* Scope.fork(together))
})

/**
 * A worker that runs for as long as the layer lives. It claims only the kinds and versions of `jobs`, and
 * quarantines one that does not decode. Closing the layer lets running jobs finish, or gives them back.
 */
export function layer<
  Jobs extends Sum.Any,
  H extends Handlers<Jobs, Configs>,
  Configs extends Sum.Any | undefined = undefined
>(
  jobs: Jobs,
  handlers: H & { readonly [Stray in Exclude<keyof H, Sum.Kind<Jobs>>]: never },
  options?: Options<Configs>
): Layer.Layer<never, never, Services<H> | SqlClient | PgClient>
export function layer(
  jobs: Sum.Any,
  handlers: Readonly<Record<string, Handler>>,
  options: Options<Sum.Any | undefined> = {}
): Layer.Layer<never, never, SqlClient | PgClient> {
  return Layer.provide(Layer.effectDiscard(run(jobs, handlers, options)), services)
}

/** Runs the workers in a layer until nothing that they know is due, then stops them. It counts the attempts. */
export const runUntilIdle = Effect.fn("Worker.runUntilIdle")(function* <A, E, R>(
  workers: Layer.Layer<A, E, R>
): Effect.fn.Return<number, E, R> {
  const tally = { attempts: 0 }
  // One worker's jobs may enqueue for another that has already stopped.
  for (let before = -1; before < tally.attempts;) {
    before = tally.attempts
    yield* Layer.build(Layer.fresh(workers)).pipe(Effect.scoped, Effect.provideService(UntilIdle, tally))
  }
  return tally.attempts
})
