import type { Page as Paging, Rollout } from "@pinwork/domain"
import { Pencil } from "lucide-react"
import { type ReactNode, useState } from "react"
import { useRead } from "../../data/calls.ts"
import { go, useHere } from "../../data/Place.ts"
import { useAllowed } from "../../data/Session.ts"
import { AddressLink } from "../../ui/labels.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Page, Panel } from "../../ui/Page.tsx"
import { Time } from "../../ui/Time.tsx"
import { CanaryPanel } from "../canary/CanaryPanel.tsx"
import { pageSize, readHistory } from "./history.ts"
import { parents } from "./parents.ts"
import { Rollback } from "./Rollback.tsx"
import { StoredDiff, StoredDocument } from "./StoredView.tsx"

type Rollouts = ReadonlyArray<Rollout.Rollout>

const RolloutSelect = (props: {
  readonly label: string
  readonly rollouts: Rollouts
  readonly value: number
  readonly hrefOf: (number: string) => string
}): ReactNode => (
  <label className="inline">
    {props.label}
    <select value={props.value} onChange={({ target }) => go(props.hrefOf(target.value))}>
      {props.rollouts.map(({ number }) => (
        <option key={number} value={number}>
          #{number}
        </option>
      ))}
    </select>
  </label>
)

/** The rollout that a parameter of the URL names. */
const named = (rollouts: Rollouts, param: string | undefined): Rollout.Rollout | undefined =>
  rollouts.find(({ number }) => String(number) === param)

interface HistoryProps {
  readonly app: string
  readonly page: Paging.Page<Rollout.Rollout>
  readonly to: Rollout.Rollout
  readonly onMore: () => void
}

const History = ({ app, page: { items: rollouts, next }, to, onMore }: HistoryProps): ReactNode => {
  const here = useHere()
  const from = named(rollouts, here.params["from"]) ?? rollouts.find(({ number }) => number < to.number)

  return (
    <div className="columns history">
      <Panel title="History">
        <div className="rollouts">
          {rollouts.map(({ number, message, createdAt }) => (
            <a
              key={number}
              className="row-link"
              href={here.with({ to: number, from: undefined })}
              aria-current={number === to.number || undefined}
            >
              <strong className="figures">#{number}</strong>
              <span className={message ? undefined : "muted"}>{message || "No message"}</span>
              {number === rollouts[0]?.number && <span className="tally completed">current</span>}
              <span className="muted">
                <Time at={createdAt} />
              </span>
            </a>
          ))}
          {next !== null && (
            <button className="fold" onClick={onMore}>
              Older rollouts
            </button>
          )}
        </div>
      </Panel>
      <div className="stack">
        {rollouts.length > 1 && (
          <Panel
            title="Changes"
            actions={
              <>
                <RolloutSelect
                  label="From"
                  rollouts={rollouts}
                  value={(from ?? to).number}
                  hrefOf={(from) => here.with({ from, to: to.number })}
                />
                <RolloutSelect
                  label="To"
                  rollouts={rollouts}
                  value={to.number}
                  hrefOf={(to) => here.with({ from: from?.number, to })}
                />
              </>
            }
          >
            {from === undefined ? (
              <p className="muted padded">This is the ref's first rollout.</p>
            ) : (
              <StoredDiff app={app} from={from.address} to={to.address} />
            )}
          </Panel>
        )}
        <Panel title={`Rollout #${to.number}`} status={<AddressLink app={app} address={to.address} />}>
          {to.message && <p className="reason">{to.message}</p>}
          <StoredDocument key={to.address} app={app} address={to.address} />
        </Panel>
      </div>
    </div>
  )
}

/** A ref's rollouts, and what changed between any two of them. */
export const RefView = ({ app, name }: { readonly app: string; readonly name: string }): ReactNode => {
  const here = useHere()
  const [count, setCount] = useState(pageSize)
  // The rollout before `to` is wanted too, since that is what it is compared with.
  const oldest = Math.min(Number(here.params["from"]) || Infinity, (Number(here.params["to"]) || Infinity) - 1)
  const wanted = { count, oldest }
  const history = useRead(["history", app, name, wanted], (api) => readHistory(api, { app, ref: name }, wanted), {
    everyMs: 5000,
    keepsShowing: true
  })
  const [current, previous] = history.data?.items ?? []
  const to = named(history.data?.items ?? [], here.params["to"]) ?? current
  const writes = useAllowed("write")
  const more = (): void => setCount((history.data?.items.length ?? 0) + pageSize)
  return (
    <Page
      title={name}
      parents={parents(here, app)}
      actions={
        writes &&
        current &&
        to && (
          <>
            <Rollback app={app} current={current} target={to === current ? (previous ?? to) : to} />
            <a className="button primary" href={here.to(["configs", app, "rollout", name])}>
              <Pencil /> New rollout
            </a>
          </>
        )
      }
    >
      {current && <CanaryPanel key={`${app}/${name}`} app={app} name={name} rollout={current.number} />}
      <Loaded read={history}>{(page) => to && <History app={app} page={page} to={to} onMore={more} />}</Loaded>
    </Page>
  )
}
