import { Issue, type Job, type Workflow } from "@pinwork/domain"
import { type ReactNode, useState } from "react"
import { Json } from "../../code/Json.tsx"
import * as Format from "../../ui/Format.ts"
import { Facts, Panel } from "../../ui/Page.tsx"
import { Time } from "../../ui/Time.tsx"

/** When a step began and ended, in epoch milliseconds. */
type Span = readonly [from: number, to: number]

const tones = { done: "completed", waiting: "running", "timed-out": "warning" } as const

const spanOf = ({ startedAt, endedAt }: Workflow.Step, now: number): Span => {
  const to = endedAt?.epochMilliseconds ?? now
  return [Math.min(startedAt?.epochMilliseconds ?? to, to), to]
}

const summaryOf = ({ type, state, startedAt }: Workflow.Step, [from, to]: Span): string => {
  const time = Format.duration(to - from)
  if (type === "step") return `Ran for ${time}`
  if (type === "sleep") return state === "done" ? `Slept for ${time}` : `Asleep for ${time}`
  if (state === "done") return startedAt === null ? "Signal came early" : `Signal after ${time}`
  return state === "waiting" ? `Waiting for ${time}` : `Timed out after ${time}`
}

const Row = ({
  step,
  span,
  whole
}: {
  readonly step: Workflow.Step
  readonly span: Span
  readonly whole: Span
}): ReactNode => {
  const [open, setOpen] = useState(false)
  const share = (ms: number): string => `${(100 * ms) / Math.max(1, whole[1] - whole[0])}%`
  const { name, type, state, value, startedAt, endedAt, deadline } = step
  return (
    <li className={type === "sleep" && state === "done" ? "pending" : tones[state]}>
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          <strong title={name}>{Issue.printable(name)}</strong>
          <span className="track" aria-hidden>
            <span style={{ left: share(span[0] - whole[0]), width: share(span[1] - span[0]) }} />
          </span>
          <span className="muted">{summaryOf(step, span)}</span>
        </summary>
        {open && (
          <>
            <Facts
              of={{
                Began: startedAt && <Time at={startedAt} exact />,
                Ended: endedAt && <Time at={endedAt} exact />,
                Deadline: deadline && <Time at={deadline} exact />
              }}
            />
            {value !== null && <Json value={value} />}
          </>
        )}
      </details>
    </li>
  )
}

interface Props {
  readonly job: Job.Job
  readonly steps: ReadonlyArray<Workflow.Step>
  readonly now: number
}

/** A job's steps, sleeps and signals along one axis of time. Each opens to its times and its value. */
export const Steps = ({ job, steps, now }: Props): ReactNode => {
  if (steps.length === 0) return null
  const rows = steps.map((step) => ({ step, span: spanOf(step, job.finishedAt?.epochMilliseconds ?? now) }))
  const times = rows.flatMap(({ span }) => span)
  const whole: Span = [Math.min(...times), Math.max(...times)]
  return (
    <Panel title="Steps" status={<span className="muted">over {Format.duration(whole[1] - whole[0])}</span>}>
      <ol className="step-timeline">
        {rows.map(({ step, span }) => (
          <Row key={`${step.type} ${step.name}`} step={step} span={span} whole={whole} />
        ))}
      </ol>
    </Panel>
  )
}
