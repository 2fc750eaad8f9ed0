import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import * as Format from "../../ui/Format.ts"
import { Loaded } from "../../ui/Loaded.tsx"
import { Facts, Page, Panel } from "../../ui/Page.tsx"
import { Table } from "../../ui/Table.tsx"
import { Time } from "../../ui/Time.tsx"
import { titleOf, WorkerState } from "./labels.tsx"

/** One worker: where it runs, and what it takes. */
export const WorkerView = ({ id }: { readonly id: string }): ReactNode => {
  const here = useHere()
  const read = useRead(["worker", id], (api) => api.workers.get({ params: { worker: id }, query: {} }))
  return (
    <Page
      title={read.data === undefined ? "Worker" : titleOf(read.data)}
      parents={[{ title: "Workers", href: here.to(["workers"]) }]}
      status={read.data && <WorkerState state={read.data.state} />}
    >
      <Loaded read={read}>
        {(worker) => (
          <div className="columns job">
            <Panel title="Kinds">
              <Table
                label="Kinds that it takes"
                rows={worker.kinds}
                keyOf={(kind) => kind}
                columns={[
                  { title: "Kind", look: "fill", cell: (kind) => kind },
                  { title: "Up to version", look: "number", cell: (kind) => worker.versions[kind] }
                ]}
              />
            </Panel>
            <Panel title="Details">
              <Facts
                of={{
                  Id: <code>{worker.id}</code>,
                  Leases: worker.remote ? "Over HTTP" : "From the database",
                  Host: worker.host,
                  Process: worker.pid,
                  Application: worker.app,
                  Queues: worker.queues.join(", "),
                  Running: Format.plural(worker.running, "job"),
                  Started: <Time at={worker.startedAt} exact />,
                  "Last seen": <Time at={worker.lastSeenAt} exact />
                }}
              />
            </Panel>
          </div>
        )}
      </Loaded>
    </Page>
  )
}
