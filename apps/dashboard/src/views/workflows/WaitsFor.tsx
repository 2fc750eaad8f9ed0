import type { Job, Workflow } from "@pinwork/domain"
import type { ReactNode } from "react"
import { useHere } from "../../data/Place.ts"
import * as Format from "../../ui/Format.ts"
import { Notice } from "../../ui/Notice.tsx"
import { Time } from "../../ui/Time.tsx"
import { isRetryable } from "../jobs/actions.tsx"

interface Props {
  readonly job: Job.Job
  readonly graph: Workflow.Graph
  readonly steps: ReadonlyArray<Workflow.Step>
}

/** What holds a pending job back, when that is not just its time or a free worker. */
export const WaitsFor = ({ job, graph, steps }: Props): ReactNode => {
  const here = useHere()
  const link = (id: string): ReactNode => <a href={here.to(["jobs", job.app, id])}>job {id}</a>
  if (job.state !== "pending") return null

  if (job.waitingFor) {
    const holding = graph.nodes.filter(({ id }) =>
      graph.edges.some(({ from, to, met }) => from === id && to === job.id && !met)
    )
    const stuck = holding.find(({ state }) => isRetryable(state))
    return (
      <Notice tone="info">
        Waiting for {Format.plural(job.waitingFor, "job")}.
        {stuck !== undefined && (
          <>
            {" "}
            It cannot start while {link(stuck.id)} is {stuck.state}: retry that job, or cancel this one.
          </>
        )}
      </Notice>
    )
  }
  if (graph.behind !== null) {
    return <Notice tone="info">Waiting behind {link(graph.behind)}, which is first with its order key.</Notice>
  }

  const open = steps.findLast(
    ({ type, name, state }) =>
      state === "waiting" &&
      (job.waitingForSignal ? type === "signal" && name === job.waitingForSignal : type === "sleep")
  )
  if (open === undefined) return null
  return (
    <Notice tone="info">
      {open.type === "sleep" ? "Asleep in" : "Waiting for the signal"} <code>{open.name}</code>
      {open.deadline === null ? (
        ", with no deadline"
      ) : (
        <>
          {open.type === "sleep" ? ", which ends " : ", which times out "}
          <Time at={open.deadline} />
        </>
      )}
      .
    </Notice>
  )
}
