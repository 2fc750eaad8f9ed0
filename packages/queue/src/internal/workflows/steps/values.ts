/** How a step's result or a signal's data is stored, and why one may be refused. */
import { Conflict, InvalidRequest, Issue, Limits, StrictJson, TooLarge } from "@pinwork/domain"
import * as Result from "effect/Result"

/** Writes JSON with its keys in their order, unlike the canonical form. `at` is where it stands in its request. */
export const toText = (value: unknown, at: string): Result.Result<string, InvalidRequest | TooLarge> =>
  Result.flatMap(
    Result.mapError(StrictJson.check(value), ({ issues }) => new InvalidRequest({ issues: Issue.prefix(issues, at) })),
    (json) => {
      const text = JSON.stringify(json)
      const size = Buffer.byteLength(text)
      return size > Limits.documentBytes
        ? Result.fail(new TooLarge({ size, limit: Limits.documentBytes, at }))
        : Result.succeed(text)
    }
  )

/** The refusals of `pinwork.check_room`. */
export const noRoom = ["too-many", "too-large"] as const

/** The error for a job that can save no more. `bytes` is what it would have come to. */
export const refuse = (refusal: (typeof noRoom)[number], bytes: number | null): Conflict | TooLarge =>
  refusal === "too-many"
    ? new Conflict({ message: `A job may have ${Limits.steps} steps, sleeps and signals, and this one has them all` })
    : new TooLarge({ size: bytes ?? 0, limit: Limits.savedBytes, of: "the job's steps and signals together" })
