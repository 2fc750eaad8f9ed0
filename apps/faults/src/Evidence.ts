/** All that the checker knows: what the clients were told, and what the handlers recorded. */
import type { Canary, Config, Event, Job, Rollout } from "@pinwork/domain"
import * as Schema from "effect/Schema"
import type { Kind } from "./catalog.ts"

/** What every handler of the run succeeds with. */
export const JobResult = Schema.Struct({ attempt: Schema.Int, build: Schema.NullOr(Schema.Int) })
export type JobResult = typeof JobResult.Type

/** What a job with steps succeeds with: for each step the `id` of the run that was saved, and the signal that it got. */
export const StagedResult = Schema.Struct({
  ...JobResult.fields,
  saved: Schema.Record(Schema.String, Schema.Int),
  signal: Schema.Json
})
export type StagedResult = typeof StagedResult.Type

/** One run of a step's work. `at` is by the database's clock, in epoch milliseconds. */
export const StepRun = Schema.Struct({
  id: Schema.Int,
  n: Schema.Int,
  name: Schema.String,
  attempt: Schema.Int,
  at: Schema.Number
})

/** A job that a client asked for. */
export interface AskedJob {
  readonly n: number
  readonly kind: Kind
  readonly orderKey?: string
  /** The config that it is pinned to. */
  readonly build?: number
}

/** A job, and the id that it was given. Without one the answer was lost, so the job may or may not exist. */
export interface SentJob extends AskedJob {
  readonly app: string
  readonly id: string | undefined
  /** The ids of the jobs that it waits for. */
  readonly after?: ReadonlyArray<string>
}

/** A rollout, without what no check looks at. */
export interface SeenRollout extends Pick<Rollout.Rollout, "ref" | "number" | "address"> {
  readonly app: string
}

/** What the clients write down while the run lasts. */
export interface Journal {
  readonly jobs: Array<SentJob>
  readonly rollouts: Array<SeenRollout & { readonly build: number }>
  /** Each canary as it ended, with the build that it tried. */
  readonly canaries: Array<Canary.Canary & { readonly build: number }>
  /** Each reader's events, in the order it got them. */
  readonly readers: Map<string, Array<Event.Event>>
  /** How many leases a frozen or cut-off worker held after two lengths of one. */
  readonly silences: Array<{ readonly fault: string; readonly worker: string; readonly held: number }>
  /** How a server answered a write that the database could not take, and how long after it could the server did too. */
  readonly outages: Array<{
    readonly fault: string
    readonly server: string
    readonly status: number
    readonly recoveryMs: number
  }>
  /** What should never happen, whatever the fault, such as a 500 or a process that exits. */
  readonly surprises: Array<string>
}

/** How one partition's log was read. */
export interface Log {
  readonly readers: Journal["readers"]
  /** The position of the last event. */
  readonly head: number
  /** The positions that the consumer projected, in order. */
  readonly projection: ReadonlyArray<number>
}

/** Every partition's log, from 0. */
export const logsOf = ({ journal: { readers }, head, projection, addedLogs = [] }: Evidence): ReadonlyArray<Log> => [
  { readers, head, projection },
  ...addedLogs
]

/** The journal, with what the API and the handlers' own tables say once everything has settled. */
export interface Evidence extends Omit<Log, "readers"> {
  readonly journal: Journal
  /** Those of the added partitions. The journal and this itself have partition 0's. */
  readonly addedLogs?: ReadonlyArray<Log>
  readonly jobs: ReadonlyArray<
    Pick<Job.Job, "id" | "app" | "state" | "payload" | "config" | "attempt" | "result" | "errors" | "finishedAt">
  >
  /** Where each ref points. */
  readonly refs: ReadonlyArray<SeenRollout>
  readonly rollouts: ReadonlyArray<SeenRollout>
  readonly configs: ReadonlyArray<Pick<Config.StoredConfig, "address" | "document"> & { readonly app: string }>
  /** What transactional handlers wrote, in order. */
  readonly bookings: ReadonlyArray<{ readonly n: number; readonly attempt: number }>
  readonly stepRuns: ReadonlyArray<typeof StepRun.Type>
}
