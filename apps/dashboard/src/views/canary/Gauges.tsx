/** The three measures of a canary. Each bar repeats figures that stand beside it in text. */
import type { Canary } from "@pinwork/domain"
import type { ReactNode } from "react"
import * as Format from "../../ui/Format.ts"
import { AddressLink } from "../../ui/labels.tsx"

interface Props {
  readonly canary: Canary.Canary
}

/** The colour of each state. */
export const tones = {
  running: "running",
  promoted: "completed",
  "rolled-back": "failed",
  aborted: "cancelled"
} as const

const percentage = new Intl.NumberFormat("en", { style: "percent", maximumFractionDigits: 1 })

const Bar = ({ part, tone }: { readonly part: number; readonly tone: string }): ReactNode => (
  <div className={`bar ${tone}`} aria-hidden>
    <div style={{ width: `${100 * Math.min(1, Math.max(0, part))}%` }} />
  </div>
)

/** How far the current step has come: as far as the lesser of its time and its successes. */
const progressOf = ({ stepStartedAt, stepSuccesses, endedAt }: Canary.Canary, step: Canary.Step): number => {
  const elapsedMs = (endedAt?.epochMilliseconds ?? Date.now()) - stepStartedAt.epochMilliseconds
  return Math.min(step.minMs ? elapsedMs / step.minMs : 1, step.minSuccesses ? stepSuccesses / step.minSuccesses : 1)
}

/** The steps that are passed, the current one, and those to come. */
export const Steps = ({ canary }: Props): ReactNode => (
  <ol className="steps" aria-label="Steps">
    {canary.steps.map((step, index) => {
      const [passed, current] = [index + 1 < canary.step, index + 1 === canary.step]
      return (
        <li key={index} aria-current={current ? "step" : undefined}>
          <strong>{step.percent}%</strong>
          <Bar
            part={current ? progressOf(canary, step) : Number(passed)}
            tone={current ? tones[canary.state] : "completed"}
          />
          <span className="muted">
            {passed
              ? "Passed"
              : `${Format.duration(step.minMs)}, ${current ? `${Format.count(canary.stepSuccesses)} of ` : ""}${Format.count(step.minSuccesses)} successes`}
          </span>
        </li>
      )
    })}
  </ol>
)

/** Both sides' failure rates. */
export const Sides = ({ app, canary }: Props & { readonly app: string }): ReactNode =>
  (["candidate", "stable"] as const).map((side) => {
    const { succeeded, failed } = canary.counts[side]
    const rate = failed / Math.max(1, succeeded + failed)
    const title = side === "stable" ? "Stable" : "Candidate"
    return (
      <figure key={side} className="gauge" aria-label={title}>
        <figcaption>
          {title} <AddressLink app={app} address={canary[side]} />
        </figcaption>
        <strong>{succeeded + failed === 0 ? "No outcomes" : `${percentage.format(rate)} failed`}</strong>
        <Bar part={rate} tone="failed" />
        <span className="muted">
          {Format.count(failed)} of {Format.count(succeeded + failed)}
        </span>
      </figure>
    )
  })

/** The evidence against its threshold. It grows by multiplying, so its bar is logarithmic. */
export const Evidence = ({ canary: { evidence, threshold } }: Props): ReactNode => (
  <figure className="gauge" aria-label="Evidence">
    <figcaption>Evidence against the candidate</figcaption>
    <strong>{evidence >= threshold ? `Over ${threshold}` : `${Format.compact(evidence)} of ${threshold}`}</strong>
    <Bar part={Math.log(evidence) / Math.log(threshold)} tone={evidence >= threshold ? "failed" : "warning"} />
    <span className="muted">It starts at 1, and {threshold} rolls the canary back</span>
  </figure>
)
