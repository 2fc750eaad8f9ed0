import type { Canary } from "@pinwork/domain"
import { type ReactNode, useState } from "react"
import { useRead } from "../../data/calls.ts"
import { useAllowed } from "../../data/Session.ts"
import { Notice } from "../../ui/Notice.tsx"
import { Panel } from "../../ui/Page.tsx"
import { Time } from "../../ui/Time.tsx"
import { StoredDiff } from "../configs/StoredView.tsx"
import { Ending } from "./Ending.tsx"
import { Evidence, Sides, Steps, tones } from "./Gauges.tsx"

/** How many of a ref's canaries can be chosen from. */
const shown = 20

const stateOf = ({ state }: Canary.Canary): string => state.replace("-", " ")

const Timing = ({ canary }: { readonly canary: Canary.Canary }): ReactNode => (
  <p className="muted">
    {canary.waitingFor !== null && `This step needs ${canary.waitingFor}. `}
    Started <Time at={canary.createdAt} />, against rollout #{canary.rollout}.{" "}
    {canary.endedAt === null ? "Deadline" : "Ended"} <Time at={canary.endedAt ?? canary.deadlineAt} />.
  </p>
)

interface Props {
  readonly app: string
  readonly name: string
  /** The ref's current rollout. */
  readonly rollout: number
}

/** A ref's newest canary, live, or an earlier one. Once the ref has gone on without it, it takes only a line. */
export const CanaryPanel = ({ app, name, rollout }: Props): ReactNode => {
  const writes = useAllowed("write")
  const [chosen, setChosen] = useState<string>()
  const { data } = useRead(
    ["canaries", app, name],
    (api) => api.canaries.list({ params: { app, ref: name }, query: { limit: shown } }),
    {
      everyMs: 1000
    }
  )
  const canaries = data?.items ?? []
  const canary = canaries.find(({ id }) => id === chosen) ?? canaries[0]
  if (canary === undefined) return null

  const running = canary.state === "running"
  const open = running || chosen !== undefined || rollout <= canary.rollout + Number(canary.state !== "rolled-back")
  return (
    <Panel
      title="Canary"
      status={
        <span className={`state ${tones[canary.state]}`}>
          {running ? `running at ${canary.percent}%` : stateOf(canary)}
        </span>
      }
      actions={
        <>
          {!open && (
            <button className="button" onClick={() => setChosen(canary.id)}>
              Show
            </button>
          )}
          {canaries.length > 1 && (
            <select aria-label="Which canary" value={canary.id} onChange={({ target }) => setChosen(target.value)}>
              {canaries.map((each) => (
                <option key={each.id} value={each.id}>
                  Canary {each.id}, {stateOf(each)}
                </option>
              ))}
            </select>
          )}
          {running &&
            writes &&
            (["abort", "promote"] as const).map((how) => (
              <Ending key={how + canary.id} app={app} canary={canary} how={how} />
            ))}
        </>
      }
    >
      {open && (
        <>
          {canary.reason !== null && (
            <Notice tone={running || canary.state === "rolled-back" ? "danger" : "info"}>{canary.reason}</Notice>
          )}
          {canary.message && <p className="reason">{canary.message}</p>}
          <div className="canary stack padded">
            <Steps canary={canary} />
            <div className="gauges">
              <Sides app={app} canary={canary} />
              <Evidence canary={canary} />
            </div>
            <Timing canary={canary} />
          </div>
          <StoredDiff app={app} from={canary.stable} to={canary.candidate} />
        </>
      )}
    </Panel>
  )
}
