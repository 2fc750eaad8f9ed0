import type { Job } from "@pinwork/domain"
import type { ReactNode } from "react"
import { useHere } from "../../data/Place.ts"
import { useSoleApplication } from "../../data/scope.ts"
import { useAllowed } from "../../data/Session.ts"
import { Kind, Preview, State } from "../../ui/labels.tsx"
import { Table } from "../../ui/Table.tsx"
import { Time } from "../../ui/Time.tsx"
import { Progress } from "./reports.tsx"
import { Checkbox, type Selection } from "./Selection.tsx"

/** What says most about a job in one line: how far it has come, why it last failed, or else what it is for. */
const Gist = ({ job: { state, errors, payload, progress = null } }: { readonly job: Job.Job }): ReactNode => {
  if (state === "running" && progress !== null) return <Progress of={progress} />
  const error = state === "completed" ? undefined : errors.at(-1)
  return error === undefined ? (
    <Preview of={payload.data} />
  ) : (
    <span className="toned failed">{error.message.slice(0, 300)}</span>
  )
}

/** When the job came into its state, or when it is due. */
const momentOf = (job: Job.Job): Job.Job["runAt"] =>
  job.state === "pending" ? job.runAt : (job.finishedAt ?? job.startedAt ?? job.updatedAt)

interface Props {
  readonly jobs: ReadonlyArray<Job.Job>
  readonly selection: Selection
}

/** Jobs, one to a row. */
export const JobTable = ({ jobs, selection }: Props): ReactNode => {
  const here = useHere()
  return (
    <Table
      label="Jobs"
      rows={jobs}
      keyOf={({ id }) => id}
      columns={[
        useAllowed("write") && {
          title: "Select",
          look: "select",
          heading: <Checkbox label="Select every job on this page" of={jobs} selection={selection} />,
          cell: (job) => <Checkbox label={`Select job ${job.id}`} of={[job]} selection={selection} />
        },
        {
          title: "Id",
          cell: ({ app, id }) => (
            <a className="row-link figures" href={here.to(["jobs", app, id])}>
              {id}
            </a>
          )
        },
        { title: "State", cell: ({ state }) => <State state={state} /> },
        { title: "Kind", look: "fill-narrow", cell: ({ payload }) => <Kind of={payload} /> },
        { title: "Payload or last error", look: "fill wide", cell: (job) => <Gist job={job} /> },
        useSoleApplication() === undefined && { title: "Application", look: "wide", cell: ({ app }) => app },
        { title: "Queue", look: "wide", cell: ({ queue }) => queue },
        {
          title: "Attempt",
          look: "number wide",
          cell: ({ attempt, maxAttempts }) => (
            <>
              {attempt}
              <span className="faint">/{maxAttempts}</span>
            </>
          )
        },
        { title: "When", look: "number muted", cell: (job) => <Time at={momentOf(job)} /> }
      ]}
    />
  )
}
