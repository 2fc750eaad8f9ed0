import type { QueueSettings } from "@pinwork/domain"
import type { ReactNode } from "react"
import { useWrite } from "../../data/calls.ts"
import { explain } from "../../data/failure.ts"
import { Dialog } from "../../ui/Dialog.tsx"
import { Notice } from "../../ui/Notice.tsx"
import { useToaster } from "../../ui/Toasts.tsx"

const largest = 2 ** 31 - 1

const Limit = (props: { readonly label: string; readonly name: string; readonly value: number | null }): ReactNode => (
  <label className="field">
    {props.label}
    <input
      type="number"
      name={props.name}
      defaultValue={props.value ?? ""}
      min={1}
      max={largest}
      placeholder="No limit"
    />
  </label>
)

interface RateProps {
  readonly label: string
  readonly period: string
  readonly name: string
  readonly value: QueueSettings.Rate | null
}

const Rate = ({ label, period, name, value }: RateProps): ReactNode => (
  <>
    <Limit label={label} name={name} value={value?.limit ?? null} />
    <label className="field">
      {period}
      <input
        type="number"
        name={`${name}Seconds`}
        defaultValue={(value?.perMs ?? 1000) / 1000}
        min={0.001}
        max={largest / 1000}
        step={0.001}
        required
      />
    </label>
  </>
)

const patchOf = (form: FormData): QueueSettings.Patch => {
  const read = (name: string): number | null => (form.get(name) === "" ? null : Number(form.get(name)))
  const readRate = (name: string): QueueSettings.Rate | null => {
    const limit = read(name)
    return limit === null ? null : { limit, perMs: Math.round(1000 * Number(form.get(`${name}Seconds`))) }
  }
  return {
    concurrency: read("concurrency"),
    concurrencyPerApp: read("concurrencyPerApp"),
    rate: readRate("rate"),
    concurrencyPerGroup: read("concurrencyPerGroup"),
    ratePerGroup: readRate("ratePerGroup")
  }
}

interface Props {
  readonly queue: QueueSettings.QueueSettings
  readonly onClose: () => void
}

/** Sets a queue's limits. An empty field clears one. */
export const LimitsDialog = ({ queue, onClose }: Props): ReactNode => {
  const { name, concurrency, concurrencyPerApp, rate, concurrencyPerGroup = null, ratePerGroup = null } = queue
  const toaster = useToaster()
  const save = useWrite(
    (api, payload: QueueSettings.Patch) => api.queues.configure({ params: { queue: name }, payload }),
    { onSuccess: () => toaster.done(`Saved the limits of ${name}`) }
  )
  return (
    <Dialog title={`Limits of ${name}`} onClose={onClose}>
      <p className="muted">They hold across all workers and applications. Running jobs are left to finish.</p>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault()
          save.mutate(patchOf(new FormData(event.currentTarget)), { onSuccess: onClose })
        }}
      >
        <div className="fields">
          <Limit label="Running at once" name="concurrency" value={concurrency} />
          <Limit label="For each application" name="concurrencyPerApp" value={concurrencyPerApp} />
          <Rate label="Started in a period" period="Period, in seconds" name="rate" value={rate} />
          <Rate label="Started by each group" period="In how many seconds" name="ratePerGroup" value={ratePerGroup} />
          <Limit label="Running for each group" name="concurrencyPerGroup" value={concurrencyPerGroup} />
        </div>
        {save.error !== null && <Notice tone="danger">{explain(save.error)}</Notice>}
        <div className="actions">
          <button type="button" className="button" onClick={onClose}>
            Go back
          </button>
          <button className="button primary" disabled={save.isPending}>
            Save
          </button>
        </div>
      </form>
    </Dialog>
  )
}
