import type { Event } from "@pinwork/domain"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import { useScope } from "../../data/scope.ts"
import { Empty } from "../../ui/Empty.tsx"
import * as Format from "../../ui/Format.ts"
import { Loaded } from "../../ui/Loaded.tsx"
import { Page } from "../../ui/Page.tsx"
import { Pager } from "../../ui/Pager.tsx"
import { Table } from "../../ui/Table.tsx"
import { Time } from "../../ui/Time.tsx"

/** A consumer that is behind, and has saved nothing for this long, has probably stopped. */
const stalledMs = 60_000

const Status = ({ of: { lag, updatedAt }, now }: { readonly of: Event.Consumer; readonly now: number }): ReactNode => {
  if (lag === 0) return <span className="state completed">up to date</span>
  const stalled = now - updatedAt.epochMilliseconds > stalledMs
  return <span className={`state ${stalled ? "warning" : "running"}`}>{stalled ? "not moving" : "behind"}</span>
}

/** The named readers of the log, and how far each is behind. */
export const ConsumersView = (): ReactNode => {
  const query = { app: useScope(), cursor: useHere().params["cursor"] }
  const page = useRead(["consumers", query], (api) => api.consumers.list({ query }))
  const path = `/v1/consumers/audit${query.app === undefined ? "" : `?app=${query.app}`}`
  return (
    <Page title="Consumers">
      <div className="panel">
        <Loaded read={page}>
          {({ items, next }) => (
            <>
              {items.length === 0 ? (
                <Empty title="No consumers yet" call={{ method: "PUT", path, body: { position: "0" } }}>
                  A reader of the log shows here once it has saved its position.
                </Empty>
              ) : (
                <Table
                  label="Consumers"
                  rows={items}
                  keyOf={(consumer) => JSON.stringify([consumer.name, consumer.app])}
                  columns={[
                    { title: "Name", look: "fill", cell: ({ name }) => <strong>{name}</strong> },
                    {
                      title: "Application",
                      look: "wide",
                      cell: ({ app }) => app ?? <span className="muted">All</span>
                    },
                    { title: "Status", cell: (consumer) => <Status of={consumer} now={page.dataUpdatedAt} /> },
                    { title: "Lag", look: "number", cell: ({ lag }) => Format.count(lag) },
                    { title: "Position", look: "number wide", cell: ({ position }) => position },
                    { title: "Saved", look: "number muted wide", cell: ({ updatedAt }) => <Time at={updatedAt} /> }
                  ]}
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
