import { Canary } from "@pinwork/domain"
import type { ReactNode } from "react"

/** How a canary is to run, as it is typed. The server judges it, and its refusal names the fault. */
export interface Plan {
  readonly percents: string
  readonly minutes: string
  readonly successes: string
  readonly hours: string
}

const { defaults } = Canary

/** What the fields start with. */
export const usualPlan: Plan = {
  percents: defaults.percents.join(", "),
  minutes: String(defaults.minMs / 60_000),
  successes: String(defaults.minSuccesses),
  hours: String(defaults.deadlineMs / 3_600_000)
}

/** The steps and the deadline of a request. */
export const toRequest = ({ percents, minutes, successes, hours }: Plan): Canary.Request => ({
  steps: percents.split(",").map((percent) => ({
    percent: Number(percent),
    minMs: Math.round(Number(minutes) * 60_000),
    minSuccesses: Number(successes)
  })),
  deadlineMs: Math.round(Number(hours) * 3_600_000)
})

const percent = String.raw`\s*([1-9]|[1-4]\d|50)\s*`

/** The fields of a plan. */
export const PlanFields = ({
  plan,
  onChange
}: {
  readonly plan: Plan
  readonly onChange: (plan: Plan) => void
}): ReactNode => {
  const bound = (name: keyof Plan) => ({
    required: true,
    value: plan[name],
    onChange: ({ target }: { readonly target: HTMLInputElement }) => onChange({ ...plan, [name]: target.value })
  })
  return (
    <div className="fields">
      <label className="field">
        Steps, in percent
        <input {...bound("percents")} pattern={`${percent}(,${percent})*`} title="Numbers from 1 to 50, with commas" />
      </label>
      <label className="field">
        Deadline, in hours
        <input {...bound("hours")} type="number" min={0.01} max={720} step="any" />
      </label>
      <label className="field">
        Minutes in each step
        <input {...bound("minutes")} type="number" min={0} max={43_200} step="any" />
      </label>
      <label className="field">
        Successes in each step
        <input {...bound("successes")} type="number" min={0} max={1_000_000_000} />
      </label>
    </div>
  )
}
