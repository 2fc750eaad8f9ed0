/** The types of a worker whose handlers are `async` functions. */
import type { Document, Sum } from "@pinwork/domain"
import type { Transaction } from "@pinwork/postgres"
import type { Maintenance, Worker } from "@pinwork/queue"
import type { Promised } from "./internal/offer.ts"
import type { Plain } from "./Plain.ts"
import type { WorkflowMethods } from "./Steps.ts"

type Mapped<Job> = {
  readonly [K in keyof Job]: Job[K] extends (...args: never) => unknown ? Promised<Job[K]> : Plain<Job[K]>
}

/** What a handler is told about its job, and what it can do with it. */
export interface RunningJob<Config = Plain<Document.Document>>
  extends
    WorkflowMethods,
    Mapped<
      Omit<Worker.RunningJob<Config>, "config" | "completeWith" | "completeIn" | "stepWith" | keyof WorkflowMethods>
    > {
  /** The config that the job was pinned to when it was enqueued, if it was. */
  readonly config: Config | undefined
  /** Aborted when the job times out, is cancelled or loses its lease, and when a shutdown has run out of time. */
  readonly signal: AbortSignal
  /**
   * Completes the job in your transaction, so that its writes commit exactly once. It throws `LeaseLost` if the lease
   * has gone. After it, returning never completes the job: if the transaction rolls back, the attempt has failed.
   */
  completeIn(transaction: Transaction, result?: unknown): Promise<void>
}

/** A handler for each kind. What it returns is the job's result; if it throws, the job is retried. */
export type Handlers<Jobs extends Sum.Any, Configs extends Sum.Any | undefined = undefined> = {
  readonly [Kind in Sum.Kind<Jobs>]: (
    payload: Extract<Sum.Type<Jobs>, { readonly _tag: Kind }>,
    job: RunningJob<Configs extends Sum.Any ? Sum.Type<Configs> : Plain<Document.Document>>
  ) => unknown
}

/** How a worker runs. */
export interface WorkOptions<Configs extends Sum.Any | undefined = undefined> extends Plain<Worker.Settings> {
  /** With it, a job whose config is of another kind or a newer version waits. Without it, `job.config` is a document. */
  readonly configs?: Configs
  /** Whether it also fires schedules and prunes, as it does by default; or how long to keep things. */
  readonly maintenance?: boolean | Plain<Maintenance.Options> | undefined
}

/** A worker that is taking jobs. */
export interface RunningWorker extends AsyncDisposable {
  /** Stops taking jobs, and resolves when the running ones have finished or, after `shutdownTimeout`, been given back. */
  stop(): Promise<void>
}
