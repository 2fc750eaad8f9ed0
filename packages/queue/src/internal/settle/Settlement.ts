/** How an attempt ended, in a form that Postgres is sure to accept. */
import { Job, Limits, StrictJson } from "@pinwork/domain"
import { describeError, framesOf } from "@pinwork/domain/internal"
import { Database } from "@pinwork/postgres"
import * as Cause from "effect/Cause"
import * as Exit from "effect/Exit"
import * as Result from "effect/Result"
import { isSqlError } from "effect/sql/SqlError"
import { FailForGood, RetryAfter, Snooze } from "../../Outcome.ts"

/** What to do with a job. `pinwork.settle_jobs` says what each outcome means. */
export interface Settlement {
  readonly outcome: "complete" | "retry" | "fail" | "snooze" | "release" | "quarantine"
  /** JSON text. That of a snooze says what the job sleeps or waits for. */
  readonly result?: string | undefined
  readonly message?: string | undefined
  readonly delayMs?: number | undefined
}

const encoder = new TextEncoder()

/** Replaces what Postgres cannot store, and cuts at the limit without splitting a character. */
export const cleanText = (text: string, maxBytes: number = Limits.errorBytes): string => {
  const clean = text.slice(0, maxBytes).toWellFormed().replaceAll("\0", "\uFFFD")
  return clean.length * 3 <= maxBytes ? clean : clean.slice(0, encoder.encodeInto(clean, new Uint8Array(maxBytes)).read)
}

/** A settlement that carries an error. */
export const failed = (outcome: "retry" | "fail" | "quarantine", message: string, delayMs?: number): Settlement => ({
  outcome,
  message: cleanText(message),
  delayMs
})

/** The settlement of an attempt that was cut short through no fault of the job. */
export const released: Settlement = { outcome: "release" }

const completedWithNothing: Settlement = { outcome: "complete" }

// `JSON.stringify` escapes only a lone surrogate. Matching every escape keeps `\\u0000` from being misread.
const escapes = /\\(?:(u0000|ud[89a-f][0-9a-f]{2})|.)/g

/** A value as `JSON.stringify` writes it, with a `bigint` as a string, and without what Postgres cannot store. */
export const toJson = (value: unknown): unknown => {
  const text = JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part)) ?? "null"
  return JSON.parse(text.replace(escapes, (escape, unstorable) => (unstorable ? "\\ufffd" : escape)))
}

const describe = (thrown: unknown): string =>
  describeError(thrown, (error) => (isSqlError(error) ? `SqlError: ${Database.explain(error)}` : undefined))

/** The work is done, so a result that cannot be kept is noted, and does not make the job run again. */
export const completed = (value: unknown): Settlement => {
  if (value === undefined || value === null) return completedWithNothing
  return Result.match(
    Result.flatMap(
      Result.try(() => toJson(value)),
      StrictJson.canonical
    ),
    {
      onSuccess: ({ text }) => ({ outcome: "complete", result: text }),
      onFailure: (error) => ({ outcome: "complete", message: cleanText(`The result was not kept. ${describe(error)}`) })
    }
  )
}

const bounded = (delayMs: number): number => Math.min(Math.max(Math.ceil(delayMs) || 0, 0), Job.maxDelayMs)

const ofCause = (cause: Cause.Cause<unknown>): Settlement => {
  const error = Cause.squash(cause)
  if (error instanceof Snooze) return { outcome: "snooze", delayMs: bounded(error.delayMs) }
  if (error instanceof RetryAfter) return failed("retry", error.message, bounded(error.delayMs))
  if (error instanceof FailForGood) return failed("fail", error.message)
  // A defect is a bug, so its stack is worth keeping. An expected failure speaks for itself.
  return failed("retry", describe(error) + (Cause.hasFails(cause) ? "" : framesOf(Cause.pretty(cause))))
}

/** How a handler's exit settles its job. */
export const ofExit = (exit: Exit.Exit<unknown, unknown>): Settlement => {
  try {
    return Exit.isSuccess(exit) ? completed(exit.value) : ofCause(exit.cause)
  } catch {
    return failed("retry", "The handler ended with a value that throws when it is read")
  }
}
