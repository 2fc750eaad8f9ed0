import { Address, Job, WorkerInfo } from "@pinwork/domain"
import * as Schema from "effect/Schema"
import type { ReactNode } from "react"
import { Empty } from "../ui/Empty.tsx"
import { Page } from "../ui/Page.tsx"
import { CatalogView } from "../views/catalog/CatalogView.tsx"
import { ConfigsView } from "../views/configs/ConfigsView.tsx"
import { RefView } from "../views/configs/RefView.tsx"
import { RolloutView } from "../views/configs/RolloutView.tsx"
import { StoredView } from "../views/configs/StoredView.tsx"
import { ConsumersView } from "../views/events/ConsumersView.tsx"
import { EventsView } from "../views/events/EventsView.tsx"
import { FailuresView } from "../views/failures/FailuresView.tsx"
import { JobsView } from "../views/jobs/JobsView.tsx"
import { JobView } from "../views/jobs/JobView.tsx"
import { OverviewView } from "../views/overview/OverviewView.tsx"
import { QuarantineView } from "../views/quarantine/QuarantineView.tsx"
import { SchedulesView } from "../views/schedules/SchedulesView.tsx"
import { ScheduleView } from "../views/schedules/ScheduleView.tsx"
import { WorkersView } from "../views/workers/WorkersView.tsx"
import { WorkerView } from "../views/workers/WorkerView.tsx"

const isJobId = Schema.is(Job.JobId)
const isWorkerId = Schema.is(WorkerInfo.Id)

/** What a URL that leads nowhere shows. */
export const NoSuchView = (): ReactNode => (
  <Page title="Not found">
    <Empty title="There is no such view">The link may be mistyped, or your role may not open it.</Empty>
  </Page>
)

interface Props {
  readonly section: string
  /** The path after the section. */
  readonly rest: ReadonlyArray<string>
}

/** The view that a path names. */
export const View = ({ section, rest }: Props): ReactNode => {
  const [app, part, name] = rest
  if (section === "configs" && app !== undefined && part !== undefined) {
    if (part === "refs" && name !== undefined) return <RefView app={app} name={name} />
    if (part === "rollout") return <RolloutView app={app} name={name} />
    if (part === "stored" && Address.is(name)) return <StoredView app={app} address={name} />
    return <NoSuchView />
  }
  switch (section) {
    case "overview":
      return <OverviewView />
    case "jobs":
      if (app === undefined) return <JobsView />
      return isJobId(part) ? <JobView app={app} id={part} /> : <NoSuchView />
    case "failures":
      return <FailuresView />
    case "quarantine":
      return <QuarantineView />
    case "workers":
      if (rest[0] === undefined) return <WorkersView />
      return isWorkerId(rest[0]) ? <WorkerView id={rest[0]} /> : <NoSuchView />
    case "schedules":
      return app === undefined || part === undefined ? (
        <SchedulesView chosen={app} />
      ) : (
        <ScheduleView app={app} name={part} />
      )
    case "configs":
      return <ConfigsView chosen={app} />
    case "events":
      return <EventsView />
    case "consumers":
      return <ConsumersView />
    case "catalog":
      return <CatalogView sum={rest[0]} kind={rest[1]} />
    default:
      return <NoSuchView />
  }
}
