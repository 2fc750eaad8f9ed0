import { WorkerInfo } from "@pinwork/domain"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import { useScope } from "../../data/scope.ts"
import { Empty } from "../../ui/Empty.tsx"
import * as Format from "../../ui/Format.ts"
import { Loaded } from "../../ui/Loaded.tsx"
import { Page } from "../../ui/Page.tsx"
import { Pager } from "../../ui/Pager.tsx"
import { type Column, Table } from "../../ui/Table.tsx"
import { Tabs } from "../../ui/Tabs.tsx"
import { Time } from "../../ui/Time.tsx"
import { titleOf } from "./labels.tsx"

const titles = { live: "Live", stopped: "Stopped", lost: "Lost" }

const whenEmpty = {
  live: "Jobs wait until one starts. Run pinwork work, or lease jobs over HTTP.",
  stopped: "A worker that has shut down in good order is shown here.",
  lost: "A worker that has not been heard from for the length of its lease is shown here."
}

const columns: ReadonlyArray<Column<WorkerInfo.WorkerInfo>> = [
  { title: "Queues", cell: ({ queues }) => queues.join(", ") },
  { title: "Kinds", look: "fill wide muted", cell: ({ kinds }) => kinds.join(", ") },
  { title: "Running", look: "number", cell: ({ running }) => Format.count(running) },
  { title: "Started", look: "number muted wide", cell: ({ startedAt }) => <Time at={startedAt} /> },
  { title: "Last seen", look: "number muted wide", cell: ({ lastSeenAt }) => <Time at={lastSeenAt} /> }
]

/** The workers in one state. */
export const WorkersView = (): ReactNode => {
  const here = useHere()
  const state = WorkerInfo.State.literals.find((one) => one === here.params["state"]) ?? "live"
  const query = { app: useScope(), state, cursor: here.params["cursor"] }
  const page = useRead(["workers", query], (api) => api.workers.list({ query }))
  const link = (worker: WorkerInfo.WorkerInfo): ReactNode => (
    <a className="row-link" href={here.to(["workers", worker.id])}>
      {titleOf(worker)}
    </a>
  )
  return (
    <Page title="Workers">
      <div className="panel">
        <Tabs
          label="State"
          look="tabs"
          tabs={WorkerInfo.State.literals.map((one) => ({
            label: titles[one],
            href: here.with({ state: one }),
            current: one === state
          }))}
        />
        <Loaded read={page}>
          {({ items, next }) => (
            <>
              {items.length === 0 ? (
                <Empty title={`No ${state} workers`}>{whenEmpty[state]}</Empty>
              ) : (
                <Table
                  label="Workers"
                  rows={items}
                  keyOf={({ id }) => id}
                  columns={[{ title: "Worker", look: "fill-narrow", cell: link }, ...columns]}
                />
              )}
              <Pager next={next} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  )
}
