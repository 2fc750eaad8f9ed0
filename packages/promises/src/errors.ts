/** The errors that only promises have, and those that a handler throws. */
import { Outcome } from "@pinwork/queue"

/** A statement failed, or the database was out of reach. `cause` is the driver's own error. */
export class DatabaseFailed extends Error {
  readonly _tag = "DatabaseFailed"
  override readonly name = "DatabaseFailed"
  /** Postgres's SQLSTATE, such as `40001`, if it was Postgres that refused. */
  readonly code: string | undefined

  constructor(message: string, code: string | undefined, cause: unknown) {
    super(message, { cause })
    this.code = code
  }
}

/** The call was made after `close`, or was a wait that `close` cut short. */
export class Closed extends Error {
  readonly _tag = "Closed"
  override readonly name = "Closed"

  constructor() {
    super("This Pinwork has been closed")
  }
}

/** Thrown by a handler, it fails the job now, whatever attempts it has left. */
export const FailForGood: new (fields: { readonly message: string }) => Error = Outcome.FailForGood

/** Thrown by a handler, it fails the attempt, and the next waits `delayMs` instead of the job's backoff. */
export const RetryAfter: new (fields: { readonly delayMs: number; readonly message: string }) => Error =
  Outcome.RetryAfter

/** Thrown by a handler, it runs the job again after `delayMs`, and uses no attempt. */
export const Snooze: new (fields: { readonly delayMs: number }) => Error = Outcome.Snooze
