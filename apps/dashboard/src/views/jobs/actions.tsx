/** The buttons that change jobs. Each shows itself only to a role that may use it, and only where it applies. */
import { Job } from "@pinwork/domain"
import * as Schema from "effect/Schema"
import { Ban, Pin, Play, RotateCw } from "lucide-react"
import { type ReactNode, useState } from "react"
import { useWrite } from "../../data/calls.ts"
import { useAllowed } from "../../data/Session.ts"
import { Confirm } from "../../ui/Dialog.tsx"
import { useToaster } from "../../ui/Toasts.tsx"

/** Whether a job in this state can be retried. */
export const isRetryable: (state: unknown) => state is Job.RetryFilter["state"] = Schema.is(Job.RetryableState)

/** Whether a job in this state can be cancelled. */
export const isCancellable = (state: Job.State): boolean => ["pending", "running", "quarantined"].includes(state)

/** Runs a failed or cancelled job again, or releases a quarantined one. */
export const Retry = ({ job: { app, id, state } }: { readonly job: Job.Job }): ReactNode => {
  const toaster = useToaster()
  const retry = useWrite((api) => api.jobs.retry({ params: { app, id } }), {
    onSuccess: () => toaster.done(`Job ${id} is queued again`),
    onError: toaster.failed
  })
  if (!useAllowed("write") || !isRetryable(state)) return null
  return (
    <button className="button" disabled={retry.isPending} onClick={() => retry.mutate()}>
      <RotateCw /> {state === "quarantined" ? "Release" : "Retry"}
    </button>
  )
}

/** Cancels a job. A retry undoes that, so it does not ask first. */
export const Cancel = ({ job: { app, id, state } }: { readonly job: Job.Job }): ReactNode => {
  const toaster = useToaster()
  const cancel = useWrite((api) => api.jobs.cancel({ params: { app, id } }), {
    onSuccess: () => toaster.done(`Cancelled job ${id}`),
    onError: toaster.failed
  })
  if (!useAllowed("write") || !isCancellable(state)) return null
  return (
    <button className="button" disabled={cancel.isPending} onClick={() => cancel.mutate()}>
      <Ban /> Cancel job
    </button>
  )
}

/** Asks for the config that jobs are to run with. */
export const RepinField = ({
  value,
  onChange
}: {
  readonly value: string
  readonly onChange: (value: string) => void
}): ReactNode => (
  <label className="field">
    Run with another config
    <input
      value={value}
      placeholder="A ref or an address"
      spellCheck={false}
      onChange={({ target }) => onChange(target.value.trim())}
    />
    <small>Left empty, a job keeps the config that it had.</small>
  </label>
)

/** Retries a job with another config than the one that it was pinned to. */
export const Repin = ({ job: { app, id, state, config } }: { readonly job: Job.Job }): ReactNode => {
  const toaster = useToaster()
  const [repin, setRepin] = useState<string>()
  const retry = useWrite((api) => api.jobs.retry({ params: { app, id }, payload: repin ? { repin } : {} }), {
    onSuccess: () => toaster.done(`Job ${id} is queued again`)
  })
  return (
    <>
      {useAllowed("write") && isRetryable(state) && config !== null && (
        <button className="button" onClick={() => setRepin("")}>
          <Pin /> Retry with…
        </button>
      )}
      {repin !== undefined && (
        <Confirm title={`Retry job ${id}?`} verb="Retry it" write={retry} onClose={() => setRepin(undefined)}>
          <RepinField value={repin} onChange={setRepin} />
        </Confirm>
      )}
    </>
  )
}

/** Makes a job that is due later than `now` due at once. */
export const RunNow = ({
  job: { app, id, state, runAt, waitingForSignal },
  now
}: {
  readonly job: Job.Job
  readonly now: number
}): ReactNode => {
  const toaster = useToaster()
  const run = useWrite((api) => api.jobs.run({ params: { app, id } }), {
    onSuccess: () => toaster.done(`Job ${id} is due now`),
    onError: toaster.failed
  })
  if (!useAllowed("write") || state !== "pending" || waitingForSignal || runAt.epochMilliseconds <= now) return null
  return (
    <button className="button" disabled={run.isPending} onClick={() => run.mutate()}>
      <Play /> Run now
    </button>
  )
}
