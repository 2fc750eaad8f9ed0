import { Address, Event } from "@pinwork/domain"
import * as Schema from "effect/Schema"
import { type ReactNode, useState } from "react"
import { Json } from "../../code/Json.tsx"
import { useHere } from "../../data/Place.ts"
import { useSoleApplication } from "../../data/scope.ts"
import { Dialog } from "../../ui/Dialog.tsx"
import * as Format from "../../ui/Format.ts"
import { AddressLink, Preview } from "../../ui/labels.tsx"
import { Table } from "../../ui/Table.tsx"

const tones = new Map([
  ["job.completed", "completed"],
  ["job.retrying", "retrying"],
  ["job.failed", "failed"],
  ["job.quarantined", "quarantined"],
  ["rollout.created", "running"],
  ["canary.promoted", "completed"],
  ["canary.rolled-back", "failed"]
])

const isRollout = Event.is("rollout.created")
const encode = Schema.encodeSync(Event.Event)
const appOf = ({ source }: Event.Event): string | undefined => /^\/apps\/(.+)$/.exec(source)?.[1]

/** What an event is about, as a link if that has a view. */
const Subject = ({ event }: { readonly event: Event.Event }): ReactNode => {
  const here = useHere()
  const { type, subject } = event
  const app = appOf(event)
  if (app === undefined || subject === undefined) return subject
  if (type.startsWith("job.")) return <a href={here.to(["jobs", app, subject])}>job {subject}</a>
  if (type.startsWith("canary.")) return <a href={here.to(["configs", app, "refs", subject])}>{subject}</a>
  if (isRollout(event))
    return (
      <a href={here.to(["configs", app, "refs", subject], { to: event.data.number })}>
        {subject} #{event.data.number}
      </a>
    )
  return type === "config.stored" && Address.is(subject) ? <AddressLink app={app} address={subject} /> : subject
}

/** Events, one to a row. A row opens as the CloudEvent that it is. */
export const EventTable = ({ events }: { readonly events: ReadonlyArray<Event.Event> }): ReactNode => {
  const [opened, setOpened] = useState<Event.Event>()
  return (
    <>
      <Table
        label="Events"
        rows={events}
        keyOf={({ id }) => id}
        columns={[
          {
            title: "Time",
            look: "muted figures",
            cell: ({ time }) => (
              <span title={Format.moment(time.epochMilliseconds)}>{Format.clock(time.epochMilliseconds)}</span>
            )
          },
          {
            title: "Type",
            cell: (event) => (
              <button
                className={`row-link state ${tones.get(event.type) ?? "cancelled"}`}
                onClick={() => setOpened(event)}
              >
                {event.type}
              </button>
            )
          },
          { title: "Subject", look: "fill-narrow", cell: (event) => <Subject event={event} /> },
          useSoleApplication() === undefined && { title: "Application", look: "wide", cell: appOf },
          { title: "Data", look: "fill wide", cell: ({ data }) => <Preview of={data} /> },
          { title: "Position", look: "number muted wide", cell: ({ id }) => id }
        ]}
      />
      {opened !== undefined && (
        <Dialog title={`Event ${opened.id}`} onClose={() => setOpened(undefined)}>
          <div className="panel">
            <Json value={encode(opened)} />
          </div>
          <form method="dialog" className="actions">
            <button className="button">Close</button>
          </form>
        </Dialog>
      )}
    </>
  )
}
