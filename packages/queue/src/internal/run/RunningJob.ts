import type { Address, InvalidRequest, Job, LeaseLost } from "@pinwork/domain"
import type { NotInTransaction, Transaction } from "@pinwork/postgres"
import type * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import type { SqlError } from "effect/sql/SqlError"
import type { WorkflowMethods } from "../workflows/WorkflowMethods.ts"

/** What a handler is told about its job. */
export interface RunningJob<Config> extends WorkflowMethods {
  readonly id: Job.JobId
  readonly app: string
  readonly queue: string
  /** Counts from 1. */
  readonly attempt: number
  readonly maxAttempts: number
  /** The config that the job was pinned to when it was enqueued. */
  readonly config: Option.Option<Config>
  readonly configAddress: Address.Address | null
  /** Whether a canary sent the job to its candidate. A later attempt may then get the stable config instead. */
  readonly onCandidate: boolean
  /** Shows small JSON as the job's `progress`. It does not wait for the database, so call it as often as you like. */
  progress(value: unknown): Effect.Effect<void, InvalidRequest>
  /** Keeps a line with the attempt, without printing it. What the handler logs with `Effect.log` is kept too. */
  log(message: string): Effect.Effect<void>
  /**
   * Runs `effect` in the transaction that completes the job, with its value as the result, so that its writes commit
   * exactly once. They are rolled back if the lease has been lost.
   */
  completeWith<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | LeaseLost | SqlError, R>
  /**
   * Completes the job in a transaction of another library. After it, succeeding never completes the job: if that
   * transaction rolls back, the attempt has failed.
   */
  completeIn(transaction: Transaction, result?: unknown): Effect.Effect<void, LeaseLost | NotInTransaction | SqlError>
}
