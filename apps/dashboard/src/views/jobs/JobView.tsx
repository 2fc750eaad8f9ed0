import type { Reading } from "@pinwork/api"
import type { Job } from "@pinwork/domain"
import type { ReactNode } from "react"
import { Json } from "../../code/Json.tsx"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import * as Format from "../../ui/Format.ts"
import { AddressLink, Kind, State } from "../../ui/labels.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Facts, Page, Panel } from "../../ui/Page.tsx"
import { Time } from "../../ui/Time.tsx"
import { StoredDocument } from "../configs/StoredView.tsx"
import { NoTaker } from "../workers/NoTaker.tsx"
import { JobWorkflow } from "../workflows/JobWorkflow.tsx"
import { SendSignal } from "../workflows/SendSignal.tsx"
import { Cancel, Repin, Retry, RunNow } from "./actions.tsx"
import { Attempts } from "./Attempts.tsx"
import { Log, Progress } from "./reports.tsx"

const Details = ({ job }: { readonly job: Job.Job }): ReactNode => {
  const here = useHere()
  return (
    <Facts
      of={{
        Kind: (
          <a href={here.to(["catalog", "jobs", job.payload.kind], { version: job.payload.version })}>
            <Kind of={job.payload} />
          </a>
        ),
        Application: job.app,
        Queue: <a href={here.to(["jobs"], { queue: job.queue })}>{job.queue}</a>,
        Group: job.group && <a href={here.to(["jobs"], { group: job.group })}>{job.group}</a>,
        Progress: job.progress !== undefined && job.progress !== null && <Progress of={job.progress} />,
        Attempts: `${job.attempt} of ${Format.count(job.maxAttempts)}`,
        Priority: job.priority,
        Timeout: Format.duration(job.timeoutMs),
        Key: job.key && <code>{job.key}</code>,
        "Order key": job.orderKey && <code>{job.orderKey}</code>,
        Created: <Time at={job.createdAt} exact />,
        Due: <Time at={job.runAt} exact />,
        Started: job.startedAt && <Time at={job.startedAt} exact />,
        Finished: job.finishedAt && <Time at={job.finishedAt} exact />
      }}
    />
  )
}

const Documents = ({ job }: { readonly job: Reading.Job }): ReactNode => (
  <>
    <Panel title="Payload">
      <Json value={job.payload} issues={job.decodeError?.issues} />
    </Panel>
    {job.latest !== undefined && job.latest.version !== job.payload.version && (
      <Panel title={`Upgraded to version ${job.latest.version}`}>
        <Json value={job.latest} />
      </Panel>
    )}
    {job.result !== null && (
      <Panel title="Result">
        <Json value={job.result} />
      </Panel>
    )}
    {job.config !== null && (
      <Panel title="Pinned config" status={<AddressLink app={job.app} address={job.config} />}>
        <StoredDocument app={job.app} address={job.config} />
      </Panel>
    )}
  </>
)

/** One job: what it was given, how each attempt went, and what came of it. */
export const JobView = ({ app, id }: { readonly app: string; readonly id: Job.JobId }): ReactNode => {
  const here = useHere()
  const read = useRead(["job", app, id], (api) => api.jobs.get({ params: { app, id }, query: { upgrade: true } }), {
    everyMs: 2000
  })
  const job = read.data
  return (
    <Page
      title={`Job ${id}`}
      parents={[{ title: "Jobs", href: here.to(["jobs"]) }]}
      status={job && <State state={job.state} />}
      actions={
        job && (
          <>
            <Cancel job={job} />
            <RunNow job={job} now={read.dataUpdatedAt} />
            <Retry job={job} />
            <Repin job={job} />
            <SendSignal job={job} />
          </>
        )
      }
    >
      {job && <NoTaker job={job} now={read.dataUpdatedAt} />}
      {job && <JobWorkflow job={job} />}
      <Loaded read={read}>
        {(job) => (
          <div className="columns job">
            <div className="stack">
              <Documents job={job} />
              <Log job={job} />
            </div>
            <div className="stack">
              <Panel title="Details">
                <Details job={job} />
              </Panel>
              <Panel title="Attempts">
                <Attempts job={job} />
              </Panel>
            </div>
          </div>
        )}
      </Loaded>
    </Page>
  )
}
