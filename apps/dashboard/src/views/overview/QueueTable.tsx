import { Job, type QueueSettings } from "@pinwork/domain"
import * as String from "effect/String"
import { Pause, Play, SlidersHorizontal } from "lucide-react"
import { type ReactNode, useState } from "react"
import { useWrite } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import { useAllowed } from "../../data/Session.ts"
import * as Format from "../../ui/Format.ts"
import { type Column, Table } from "../../ui/Table.tsx"
import { useToaster } from "../../ui/Toasts.tsx"
import { longWaitMs } from "./concerns.ts"
import { LimitsDialog } from "./LimitsDialog.tsx"

type Queue = QueueSettings.Stats

/** `Format.duration` would show 1.5 seconds as 1. */
const period = (ms: number): string => (ms % 60_000 === 0 ? Format.duration(ms) : `${ms / 1000}s`)

const limitsOf = ({ concurrency, concurrencyPerApp, rate, concurrencyPerGroup, ratePerGroup }: Queue): string =>
  [
    concurrency && `${Format.count(concurrency)} at once`,
    concurrencyPerApp && `${Format.count(concurrencyPerApp)} per application`,
    rate && `${Format.count(rate.limit)} per ${period(rate.perMs)}`,
    concurrencyPerGroup && `${Format.count(concurrencyPerGroup)} per group`,
    ratePerGroup && `${Format.count(ratePerGroup.limit)} per ${period(ratePerGroup.perMs)} per group`
  ]
    .filter(Boolean)
    .join(" · ")

const PauseButton = ({ queue: { name, paused } }: { readonly queue: Queue }): ReactNode => {
  const toaster = useToaster()
  const set = useWrite(
    (api, paused: boolean) => api.queues.configure({ params: { queue: name }, payload: { paused } }),
    {
      onSuccess: ({ paused }) => toaster.done(paused ? `Paused ${name}, for every application` : `Resumed ${name}`),
      onError: toaster.failed
    }
  )
  const verb = paused ? "Resume" : "Pause"
  return (
    <button
      className="button small"
      aria-label={`${verb} ${name}`}
      aria-busy={set.isPending}
      onClick={() => set.mutate(!paused)}
    >
      {paused ? <Play /> : <Pause />} <span className="wide">{verb}</span>
    </button>
  )
}

const OldestWaiting = ({
  queue: {
    due: [oldest]
  }
}: {
  readonly queue: Queue
}): ReactNode =>
  oldest === undefined ? (
    <span className="faint">–</span>
  ) : (
    <span
      className={oldest.oldestDueAgeMs >= longWaitMs ? "toned warning" : undefined}
      title={`${oldest.kind} v${oldest.version}`}
    >
      {Format.duration(oldest.oldestDueAgeMs)}
    </span>
  )

/** Each queue's counts, which lead to its jobs. */
export const QueueTable = ({ queues }: { readonly queues: ReadonlyArray<Queue> }): ReactNode => {
  const here = useHere()
  const [limited, setLimited] = useState<Queue>()
  const counted = (state: Job.State): Column<Queue> => ({
    title: String.capitalize(state),
    look: state === "pending" ? "number" : "number wide",
    cell: ({ name, counts }) =>
      counts[state] === 0 ? (
        <span className="faint">0</span>
      ) : (
        <a
          className={state === "failed" || state === "quarantined" ? `toned ${state}` : undefined}
          href={here.to(["jobs"], { queue: name, state })}
        >
          {Format.count(counts[state])}
        </a>
      )
  })
  return (
    <>
      <Table
        label="Queues"
        rows={queues}
        keyOf={({ name }) => name}
        columns={[
          {
            title: "Queue",
            look: "fill wrap",
            cell: (queue) => (
              <>
                <a className="row-link" href={here.to(["jobs"], { queue: queue.name })}>
                  {queue.name}
                </a>{" "}
                {queue.paused && <span className="tally warning">paused</span>}{" "}
                <span className="muted wide limits">{limitsOf(queue)}</span>
              </>
            )
          },
          ...Job.State.literals.map(counted),
          { title: "Oldest wait", look: "number", cell: (queue) => <OldestWaiting queue={queue} /> },
          useAllowed("admin") && {
            title: "Actions",
            look: "buttons",
            cell: (queue) => (
              <>
                <PauseButton queue={queue} />{" "}
                <button
                  className="button small"
                  aria-label={`Limits of ${queue.name}`}
                  onClick={() => setLimited(queue)}
                >
                  <SlidersHorizontal /> <span className="wide">Limits</span>
                </button>
              </>
            )
          }
        ]}
      />
      {limited !== undefined && <LimitsDialog queue={limited} onClose={() => setLimited(undefined)} />}
    </>
  )
}
