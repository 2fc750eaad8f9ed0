/** What a canary's counts and the time say should happen to it. */
import type { Canary } from "@pinwork/domain"
import * as DateTime from "effect/DateTime"
import * as Num from "effect/Number"
import type { CanaryRow } from "./canaryRows.ts"
import { evidenceOf, threshold } from "./evidence.ts"

/** What is to be done. To `markMet` is to note the moment whose running attempts the step must wait for. */
export type Decision = "wait" | "markMet" | "advance" | "promote" | "reject" | "expire" | "abort"

/** The step that a canary is in. */
export const stepOf = ({ steps, step }: CanaryRow): Canary.Step => steps[step - 1] ?? steps[0]

/** One side's outcomes, in one step or in all. */
export const countOf = ({ tallies }: CanaryRow, side: "stable" | "candidate", step?: number): Canary.Count => {
  const own = tallies.filter((each) => each.onCandidate === (side === "candidate") && each.step === (step ?? each.step))
  return {
    succeeded: Num.sumAll(own.map(({ succeeded }) => succeeded)),
    failed: Num.sumAll(own.map(({ failed }) => failed))
  }
}

/** The evidence against a canary's candidate. */
export const evidenceAgainst = (row: CanaryRow): number =>
  evidenceOf(
    row.steps.map(({ percent }, index) => ({
      share: percent / 100,
      stable: countOf(row, "stable", index + 1).failed,
      candidate: countOf(row, "candidate", index + 1).failed
    }))
  )

/** The time and the successes that the step still needs. */
export const lackOf = (row: CanaryRow): { readonly ms: number; readonly successes: number } => {
  const { minMs, minSuccesses } = stepOf(row)
  const elapsedMs = DateTime.toEpochMillis(row.now) - DateTime.toEpochMillis(row.stepStartedAt)
  return {
    ms: Math.max(0, minMs - Math.max(0, elapsedMs)),
    successes: Math.max(0, minSuccesses - countOf(row, "candidate", row.step).succeeded)
  }
}

/** Decides about a running canary. */
export const judge = (row: CanaryRow): Decision => {
  if (row.overtaken) return "abort"
  if (evidenceAgainst(row) >= threshold) return "reject"
  if (DateTime.isGreaterThanOrEqualTo(row.now, row.deadlineAt)) return "expire"
  const { ms, successes } = lackOf(row)
  if (ms > 0 || successes > 0 || row.unreadQueue !== null) return "wait"
  if (row.straggling) return row.stepMet ? "wait" : "markMet"
  return row.step < row.steps.length ? "advance" : "promote"
}
