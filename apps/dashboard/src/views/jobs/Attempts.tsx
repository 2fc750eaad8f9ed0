import type { Job } from "@pinwork/domain"
import type { ReactNode } from "react"
import * as Format from "../../ui/Format.ts"
import { Time } from "../../ui/Time.tsx"
import { WorkerLink } from "../workers/labels.tsx"

interface Entry {
  readonly tone: string
  readonly title: string
  readonly at: Job.Job["runAt"]
  readonly message?: string
  readonly worker?: string | null | undefined
}

/** Where the job stands now, unless its last error has said so already. */
const present = (job: Job.Job): ReadonlyArray<Entry> => {
  const { state, attempt, runAt, startedAt, finishedAt, updatedAt, worker } = job
  const at = finishedAt ?? updatedAt
  switch (state) {
    case "pending":
      if (job.waitingFor || job.waitingForSignal) return [{ tone: state, title: "Waiting", at }]
      return [{ tone: state, title: `Attempt ${attempt + 1} is due`, at: runAt }]
    case "running":
      return [{ tone: state, title: `Attempt ${attempt} is running`, at: startedAt ?? at, worker }]
    case "completed":
      return [
        {
          tone: state,
          title: `Attempt ${attempt} completed in ${Format.duration(at.epochMilliseconds - (startedAt ?? at).epochMilliseconds)}`,
          at,
          worker
        }
      ]
    case "cancelled":
      return [{ tone: state, title: "Cancelled", at }]
    case "failed":
    case "quarantined":
      return []
  }
}

const history = (job: Job.Job): ReadonlyArray<Entry> => [
  { tone: "cancelled", title: "Enqueued", at: job.createdAt },
  ...job.errors.map(({ attempt, at, message, worker }, index) =>
    job.state === "quarantined" && index === job.errors.length - 1
      ? { tone: "quarantined", title: "Quarantined", at, message, worker }
      : { tone: "failed", title: attempt === 0 ? "Never started" : `Error in attempt ${attempt}`, at, message, worker }
  ),
  ...present(job)
]

/** A job's life, latest first, with each error in full. */
export const Attempts = ({ job }: { readonly job: Job.Job }): ReactNode => (
  <ol className="timeline">
    {history(job)
      .map(({ tone, title, at, message, worker }, index) => (
        <li key={index} className={tone}>
          <strong>{title}</strong>{" "}
          <span className="muted">
            <Time at={at} />
          </span>
          {typeof worker === "string" && (
            <div className="muted">
              Worker <WorkerLink id={worker} />
            </div>
          )}
          {message !== undefined && <pre>{message}</pre>}
        </li>
      ))
      .toReversed()}
  </ol>
)
