import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import { useScope } from "../../data/scope.ts"
import { Empty } from "../../ui/Empty.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Page } from "../../ui/Page.tsx"
import { Pager } from "../../ui/Pager.tsx"
import { AllMatching } from "../jobs/AllMatching.tsx"
import * as Group from "./Group.ts"
import { GroupPanel } from "./GroupPanel.tsx"

const pageSize = 200

/** Jobs whose stored documents do not decode, by kind and reason. */
export const QuarantineView = (): ReactNode => {
  const { cursor } = useHere().params

  const query = { app: useScope(), state: "quarantined", cursor, limit: pageSize } as const
  const page = useRead(["jobs", query], (api) => api.jobs.listAll({ query }))
  const paged = cursor !== undefined || Boolean(page.data?.next)
  return (
    <Page title="Quarantine" actions={<AllMatching filter={{ state: "quarantined" }} offered={paged} />}>
      <Loaded read={page}>
        {({ items, next }) => (
          <>
            {items.length === 0 ? (
              <div className="panel">
                <Empty title="Nothing is in quarantine" call={{ method: "GET", path: "/v1/jobs?state=quarantined" }}>
                  A worker sets a job aside here when its stored payload or config does not decode. To watch for that:
                </Empty>
              </div>
            ) : (
              <p className="muted">
                Mend the catalog and deploy it, then release. A job that still does not decode comes back, with no
                attempt used.
                {paged && ` These groups are of the ${items.length} jobs on this page.`}
              </p>
            )}
            {Group.of(items).map((group) => (
              <GroupPanel key={group.key} group={group} />
            ))}
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </Page>
  )
}
