/** Canaries in words. */
import { type Canary, Issue } from "@pinwork/domain"
import { time } from "../output.ts"
import { table } from "../table.ts"

const percentage = new Intl.NumberFormat("en-US", { style: "percent", maximumFractionDigits: 1 })

const weight = ({ evidence, threshold }: Canary.Canary): string =>
  evidence >= threshold ? `over ${threshold}` : `${evidence.toFixed(1)} of ${threshold}`

/** Which canary it is, and where it stands. */
export const heading = ({ id, ref, state, step, steps, percent }: Canary.Canary): string =>
  `Canary ${id} of ${ref} ` +
  (state === "running" ? `is at ${percent}%, in step ${step} of ${steps.length}` : `was ${state.replace("-", " ")}`)

/** A running canary on one line. */
export const line = (canary: Canary.Canary): string => {
  const { candidate, stable } = canary.counts
  const outOf = ({ succeeded, failed }: Canary.Count) => `${failed}/${succeeded + failed}`
  const needs = canary.waitingFor === null ? "" : `; needs ${canary.waitingFor}`
  return `${canary.ref} ${canary.percent}%: failed ${outOf(candidate)}, stable ${outOf(stable)}, evidence ${weight(canary)}${needs}`
}

/** All that there is to say about a canary. */
export const report = (canary: Canary.Canary): string => {
  const sides = (["candidate", "stable"] as const).map((side) => {
    const { succeeded, failed } = canary.counts[side]
    const rate = succeeded + failed === 0 ? null : percentage.format(failed / (succeeded + failed))
    return [side, canary[side], succeeded, failed, rate]
  })
  return [
    heading(canary),
    "",
    table(["SIDE", "ADDRESS", "SUCCEEDED", "FAILED", "RATE"], sides),
    "",
    `Evidence against the candidate: ${weight(canary)}`,
    ...(canary.waitingFor === null
      ? []
      : [`The step needs ${canary.waitingFor}. The deadline is ${time(canary.deadlineAt)}`]),
    ...(canary.reason === null ? [] : [Issue.printable(canary.reason)])
  ].join("\n")
}
