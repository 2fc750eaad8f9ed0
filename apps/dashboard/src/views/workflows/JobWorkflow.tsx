import type { Job } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { Loaded } from "../../ui/Loaded.tsx"
import { Graph } from "./Graph.tsx"
import { Steps } from "./Steps.tsx"
import { WaitsFor } from "./WaitsFor.tsx"

/** What a job waits for, its dependencies and its steps. A job that has none of them shows nothing. */
export const JobWorkflow = ({ job }: { readonly job: Job.Job }): ReactNode => {
  const params = { app: job.app, id: job.id }
  const read = useRead(
    ["workflow", job.app, job.id],
    (api) =>
      Effect.all(
        { graph: api.workflows.graph({ params }), steps: api.workflows.steps({ params }) },
        { concurrency: 2 }
      ),
    { everyMs: 2000 }
  )
  // Most jobs have nothing to show, so nothing stands in for it meanwhile.
  if (read.isPending) return <output className="loading" hidden />
  return (
    <Loaded read={read}>
      {({ graph, steps: { items } }) => (
        <>
          <WaitsFor job={job} graph={graph} steps={items} />
          <Graph job={job} graph={graph} />
          <Steps job={job} steps={items} now={read.dataUpdatedAt} />
        </>
      )}
    </Loaded>
  )
}
