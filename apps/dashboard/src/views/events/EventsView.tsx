import { Event } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { go, useHere } from "../../data/Place.ts"
import { usePartitions } from "../../data/partitions.ts"
import { useScope } from "../../data/scope.ts"
import { Empty } from "../../ui/Empty.tsx"
import { Live, useHold } from "../../ui/Live.tsx"
import { Loaded } from "../../ui/Loaded.tsx"
import { Page } from "../../ui/Page.tsx"
import { NoJobs } from "../jobs/NoJobs.tsx"
import { EventTable } from "./EventTable.tsx"
import * as Tail from "./Tail.ts"

const suggestions = [
  "job.*",
  "job.failed",
  "job.retrying",
  "job.quarantined",
  "job.completed",
  "rollout.created",
  "config.*",
  "queue.*",
  "schedule.*",
  "app.*",
  "custom.*"
]

const isTypePattern = Schema.is(Event.TypePattern)

const TypeFilter = ({ type }: { readonly type: string | undefined }): ReactNode => {
  const here = useHere()
  const apply = (input: HTMLInputElement, now: boolean): void => {
    const value = input.value.trim()
    const valid = value === "" || isTypePattern(value)
    input.setCustomValidity(valid ? "" : "Give a type such as job.failed, or a family such as job.*")
    if (valid && (now || value === "" || suggestions.includes(value))) go(here.with({ type: value }))
    else if (now) input.reportValidity()
  }
  return (
    <>
      <input
        type="search"
        list="event-types"
        aria-label="Type"
        placeholder="Type, such as job.*"
        ref={(input) => void (input && input !== document.activeElement && (input.value = type ?? ""))}
        onChange={({ target }) => apply(target, false)}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && apply(currentTarget, true)}
      />
      <datalist id="event-types">
        {suggestions.map((value) => (
          <option key={value}>{value}</option>
        ))}
      </datalist>
    </>
  )
}

/** The latest events, newest first, as they happen. */
export const EventsView = (): ReactNode => {
  const here = useHere()
  const app = useScope()
  const partitions = usePartitions()
  // Each partition has a log of its own.
  const partition = app === undefined ? Number(here.params["partition"] ?? 0) : undefined
  const filter = { app, partition, type: here.params["type"] }
  const tail = useRead<Tail.Tail>(
    ["events", filter],
    (api, known) => {
      const read = (query: Parameters<Tail.ReadLog<never>>[0]) => api.events.read({ query: { ...filter, ...query } })
      return (known === undefined ? Tail.open(read) : Tail.advance(read, known)).pipe(
        Effect.catchTag("cursor-expired", ({ oldest = "0" }) => Tail.open(read, BigInt(oldest)))
      )
    },
    { everyMs: 500, forgets: true }
  )

  const hold = useHold(tail.data?.items)
  const paused = hold.held !== undefined

  return (
    <Page
      title="Events"
      status={
        tail.isSuccess && (
          <span className={`state ${paused ? "cancelled" : "completed"}`}>{paused ? "paused" : "live"}</span>
        )
      }
      actions={
        <>
          {partition !== undefined && partitions.length > 1 && (
            <select
              aria-label="Partition"
              value={partition}
              onChange={({ target }) => go(here.with({ partition: target.value }))}
            >
              {partitions.map(({ number }) => (
                <option key={number} value={number}>
                  Partition {number}
                </option>
              ))}
            </select>
          )}
          <TypeFilter type={filter.type} />
          <Live hold={hold} />
        </>
      }
    >
      <div className="panel">
        <Loaded read={tail}>
          {({ items }) => {
            const events = hold.held ?? items
            if (events.length > 0) return <EventTable events={events.toReversed()} />
            return filter.type === undefined ? (
              <NoJobs title="No events yet">Every change is logged. Make one, and it shows here.</NoJobs>
            ) : (
              <Empty title="No recent events match">New ones show here as they happen.</Empty>
            )
          }}
        </Loaded>
      </div>
    </Page>
  )
}
