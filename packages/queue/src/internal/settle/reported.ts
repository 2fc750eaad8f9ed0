/** Checks what a remote worker says of its attempts, and writes it. */
import { InvalidRequest, Issue, Lease, LeaseLost, StrictJson, TooLarge } from "@pinwork/domain"
import { Pace, withSuccesses } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as SchemaJITCompiler from "effect/schema/SchemaJITCompiler"
import type { SqlError } from "effect/sql/SqlError"
import { refOf, toToken } from "../run/LeaseRef.ts"
import { failed, type Settlement } from "./Settlement.ts"
import { type Fenced, Settler } from "./Settler.ts"

/** Why one item of a batch was not written. */
export type Unsettled = LeaseLost | InvalidRequest | TooLarge

// `StrictJson` judges the result, and says where in it the fault is.
const [complete, ...others] = Lease.Settlement.members
const Reported = Schema.Union([
  Schema.Struct({ lease: complete.fields.lease, outcome: complete.fields.outcome }),
  ...others
])
SchemaJITCompiler.enable(Reported.ast)
const decode = Schema.decodeUnknownResult(Reported, { errors: "all" })

/** A value as JSON text, within the limits of a result. */
const resultText = (result: unknown): Result.Result<string, InvalidRequest | TooLarge> =>
  Result.mapBoth(StrictJson.canonical(result), {
    onSuccess: ({ text }) => text,
    onFailure: (error) =>
      error._tag === "TooLarge"
        ? new TooLarge({ size: error.size, limit: error.limit, at: "/result" })
        : new InvalidRequest({ issues: Issue.prefix(error.issues, "/result") })
  })

const settlementOf = (item: Lease.Settlement): Result.Result<Settlement, InvalidRequest | TooLarge> => {
  if (item.outcome === "snooze") return Result.succeed({ outcome: "snooze", delayMs: item.delayMs })
  if (item.outcome === "fail")
    return Result.succeed(failed(item.retry === false ? "fail" : "retry", item.message, item.delayMs))
  if (item.result === undefined) return Result.succeed({ outcome: "complete" })
  return Result.map(resultText(item.result), (result) => ({ outcome: "complete", result }))
}

const check = (item: Lease.Settlement): Result.Result<Fenced, InvalidRequest | TooLarge> => {
  const valid = decode(item)
  if (Result.isFailure(valid))
    return Result.fail(new InvalidRequest({ issues: Issue.fromSchema(valid.failure.issue, item) }))
  return Result.flatMap(settlementOf(item), (settlement) =>
    Result.map(refOf(item.lease), (ref) => ({ ref, settlement }))
  )
}

/** What became of one item of a batch. */
export type Settled = Result.Result<void, Unsettled>

/** Makes `settleMany`. */
export const makeSettleMany = Effect.gen(function* () {
  const { settleEachIfLeased } = yield* Settler

  const write = (items: ReadonlyArray<Fenced>): Effect.Effect<ReadonlyArray<Settled>, SqlError> =>
    Effect.map(settleEachIfLeased(items), (answers) =>
      answers.map((settled) => (settled ? Result.void : Result.fail(new LeaseLost())))
    )

  return Effect.fnUntraced(function* (items: ReadonlyArray<Lease.Settlement>) {
    const checked = yield* Pace.map(items, check)
    // One statement would choose at random between two items about one lease, so the later ones follow.
    const seen = new Set<string>()
    const isFirst = checked.map(
      (item) => Result.isFailure(item) || seen.size < seen.add(toToken(item.success.ref)).size
    )
    const firsts = yield* withSuccesses(
      checked.filter((_, at) => isFirst[at]),
      write
    )
    if (firsts.length === items.length) return firsts
    const repeats = yield* withSuccesses(
      checked.filter((_, at) => !isFirst[at]),
      write
    )
    return isFirst.flatMap((first) => (first ? firsts : repeats).splice(0, 1))
  })
})
