import type { Job, Workflow } from "@pinwork/domain"
import { type ReactNode, useId } from "react"
import { useHere } from "../../data/Place.ts"
import { State } from "../../ui/labels.tsx"
import { Panel } from "../../ui/Page.tsx"
import { box, layoutOf, type Placed } from "./layout.ts"

const Node = ({ node, job }: { readonly node: Placed; readonly job: Job.Job }): ReactNode => {
  const href = useHere().to(["jobs", job.app, node.id])
  const { id, kind, state, more, x, y } = node
  return (
    <li className={state ?? "cancelled"} style={{ left: x, top: y, ...box }}>
      <a
        href={state === null ? undefined : href}
        aria-current={id === job.id ? "page" : undefined}
        title={kind ?? undefined}
      >
        <strong>{kind ?? "Pruned or erased"}</strong>
        <span>
          {state !== null && <State state={state} />} <span className="muted">{more ? `#${id} · more` : `#${id}`}</span>
        </span>
      </a>
    </li>
  )
}

/** What a job depends on, to its left, and what depends on it. A dashed line is a dependency that still holds a job back. */
export const Graph = ({ job, graph }: { readonly job: Job.Job; readonly graph: Workflow.Graph }): ReactNode => {
  const arrow = useId()
  if (graph.edges.length === 0) return null
  const { width, height, nodes, curves } = layoutOf(graph)
  const isCut = nodes.some(({ more }) => more)
  return (
    <Panel
      title="Dependencies"
      status={isCut && <span className="muted">Jobs marked “more” have neighbours that are not drawn</span>}
    >
      <div className="graph">
        <div style={{ width, height }}>
          <svg style={{ width, height }} aria-hidden>
            <marker id={arrow} markerWidth={6} markerHeight={6} refX={5} refY={3} markerUnits="userSpaceOnUse">
              <path d="M1 0.5L5 3L1 5.5" />
            </marker>
            {curves.map(({ key, d, met }) => (
              <path key={key} d={d} className={met ? "edge" : "edge unmet"} markerEnd={`url(#${arrow})`} />
            ))}
          </svg>
          <ol>
            {nodes.map((node) => (
              <Node key={node.id} node={node} job={job} />
            ))}
          </ol>
        </div>
      </div>
    </Panel>
  )
}
