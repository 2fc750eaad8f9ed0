import { InvalidRequest, Job, Lease, Limits, Name, type Sum } from "@pinwork/domain"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"

/** How a worker runs. */
export interface Settings {
  /** The queue or queues to work. Default: each that a variant goes to by default. */
  readonly queue?: string | ReadonlyArray<string> | undefined
  /** How many jobs run at once, in each queue. Default 10. */
  readonly concurrency?: number | undefined
  /** How long after a worker dies its jobs run again. Leases renew themselves. Default 30 seconds. */
  readonly lease?: Duration.Input | undefined
  /** How often an idle worker looks for jobs when no hint reaches it. Default 1 second. */
  readonly pollInterval?: Duration.Input | undefined
  /** How long running jobs get to finish at shutdown, before they are interrupted and given back. Default 20 seconds. */
  readonly shutdownTimeout?: Duration.Input | undefined
  /** Whether what handlers log with `Effect.log` is also kept with their jobs. Default true. */
  readonly keepLogs?: boolean | undefined
}

/** Settings for every worker that does not give its own. The command's flags arrive this way. */
export const Defaults: Context.Reference<Settings> = Context.Reference<Settings>("pinwork/queue/Worker/Defaults", {
  defaultValue: () => ({})
})

const between = (minimum: number, maximum: number) => Schema.Int.check(Schema.isBetween({ minimum, maximum }))

const Resolved = Schema.Struct({
  queues: Schema.Array(Name),
  concurrency: between(1, 100_000),
  leaseMs: between(Limits.minLeaseMs, Limits.maxLeaseMs),
  pollMs: between(1, Limits.maxLeaseMs),
  shutdownMs: Schema.Number,
  keepLogs: Schema.Boolean
})

/** Settings with their defaults filled in. */
export type Resolved = typeof Resolved.Type

const check = InvalidRequest.validate(Resolved)
const millis = (duration: Duration.Input): number => Math.ceil(Duration.toMillis(duration))

/** Fills in the defaults. A setting that cannot work is a bug in the program, and stops the worker from starting. */
export const resolve = Effect.fnUntraced(function* (jobs: Sum.Any, own: Settings): Effect.fn.Return<Resolved> {
  const shared = yield* Defaults
  const queues = own.queue ?? shared.queue ?? jobs.variants.map(({ defaults }) => defaults.queue ?? Job.defaults.queue)
  return yield* Effect.orDie(
    check({
      queues: [...new Set([queues].flat())],
      concurrency: own.concurrency ?? shared.concurrency ?? 10,
      leaseMs: millis(own.lease ?? shared.lease ?? Lease.defaults.leaseMs),
      pollMs: millis(own.pollInterval ?? shared.pollInterval ?? "1 second"),
      shutdownMs: millis(own.shutdownTimeout ?? shared.shutdownTimeout ?? "20 seconds"),
      keepLogs: own.keepLogs ?? shared.keepLogs ?? true
    })
  )
})
