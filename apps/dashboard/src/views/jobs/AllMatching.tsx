import type { Job } from "@pinwork/domain"
import * as Record from "effect/Record"
import { Ban, RotateCw, Trash2 } from "lucide-react"
import { type ReactNode, useId, useState } from "react"
import { useRead, useWrite } from "../../data/calls.ts"
import { useSoleApplication } from "../../data/scope.ts"
import { useAllowed } from "../../data/Session.ts"
import { Confirm } from "../../ui/Dialog.tsx"
import * as Format from "../../ui/Format.ts"
import { Loaded } from "../../ui/Loaded.tsx"
import { Facts } from "../../ui/Page.tsx"
import { Time } from "../../ui/Time.tsx"
import { useToaster } from "../../ui/Toasts.tsx"
import { RepinField } from "./actions.tsx"
import * as Bulk from "./bulk.ts"

const wording = {
  retry: { verb: "Retry", Icon: RotateCw, fate: "will run again", done: (jobs: string) => `Queued ${jobs} again` },
  cancel: { verb: "Cancel", Icon: Ban, fate: "will be cancelled", done: (jobs: string) => `Cancelled ${jobs}` },
  delete: {
    verb: "Erase",
    Icon: Trash2,
    fate: "will be erased for good, with their payloads, results and logs",
    done: (jobs: string) => `Erased ${jobs}`
  }
}

const Criteria = ({ filter }: { readonly filter: Job.Filter }): ReactNode => (
  <Facts
    of={{
      Kind: filter.kind,
      Queue: filter.queue,
      Group: filter.group,
      Key: filter.key,
      "Order key": filter.orderKey,
      Config: filter.config,
      Data: filter.data !== undefined && <code>{JSON.stringify(filter.data)}</code>,
      "Created after": filter.createdAfter && <Time at={filter.createdAfter} exact />,
      "Created before": filter.createdBefore && <Time at={filter.createdBefore} exact />
    }}
  />
)

interface Props {
  readonly action: Bulk.Action
  readonly filter: Job.Filter
  readonly onClose: () => void
}

const ConfirmAll = ({ action, filter, onClose }: Props): ReactNode => {
  const toaster = useToaster()
  const sole = useSoleApplication()
  const [repin, setRepin] = useState("")
  const { verb, fate, done } = wording[action]
  const matches = useRead(
    ["matches", useId(), action, sole, filter],
    (api) => Bulk.findMatches(api, action, sole, filter),
    {
      everyMs: "never",
      forgets: true
    }
  )
  const write = useWrite((api) => Bulk.act(api, action, matches.data ?? [], { ...filter, ...(repin && { repin }) }), {
    onSuccess: (count) => toaster.done(done(Format.plural(count, "job")))
  })
  const count = matches.data && Bulk.total(matches.data)
  const jobs = count === undefined ? `the ${filter.state} jobs` : Format.plural(count, `${filter.state} job`)
  return (
    <Confirm
      title={`${verb} ${jobs}?`}
      verb={`${verb} them`}
      ready={Boolean(count)}
      danger={action === "delete"}
      write={write}
      onClose={onClose}
    >
      <p>
        All {filter.state} jobs of <strong>{sole ?? "every application"}</strong> that match {fate}: on this page and
        the others, and any that come to match meanwhile.
      </p>
      <div className="criteria">
        <Criteria filter={filter} />
      </div>
      <Loaded read={matches}>{() => action === "retry" && <RepinField value={repin} onChange={setRepin} />}</Loaded>
    </Confirm>
  )
}

/** The actions on all the jobs that fit a filter. Each counts them, and asks, before it goes ahead. */
export const AllMatching = ({
  filter,
  offered
}: {
  readonly filter: Job.Filter
  readonly offered: boolean
}): ReactNode => {
  // The filter is kept as it was when the count began, whatever the URL does behind the dialog.
  const [asking, setAsking] = useState<Omit<Props, "onClose">>()
  if (!useAllowed("write")) return null
  return (
    <>
      {Record.toEntries(wording).map(
        ([action, { verb, Icon }]) =>
          offered &&
          Bulk.applies(action, filter.state) && (
            <button key={action} className="button" onClick={() => setAsking({ action, filter })}>
              <Icon /> {verb} all
            </button>
          )
      )}
      {asking !== undefined && <ConfirmAll {...asking} onClose={() => setAsking(undefined)} />}
    </>
  )
}
