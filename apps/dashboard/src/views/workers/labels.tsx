/** How a worker is named, the same way in every view. */
import type { WorkerInfo } from "@pinwork/domain"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"

/** Its name, its host and its process, as far as they are known. */
export const titleOf = ({ id, name, host, pid, remote }: WorkerInfo.WorkerInfo): string => {
  const place = host !== null && pid !== null ? `${host}:${pid}` : host
  if (name !== null && place !== null) return `${name} on ${place}`
  return name ?? place ?? `${id.slice(0, 8)}${remote ? ", over HTTP" : ""}`
}

const tones = { live: "completed", stopped: "cancelled", lost: "failed" }

/** A worker's state. */
export const WorkerState = ({ state }: { readonly state: WorkerInfo.State }): ReactNode => (
  <span className={`state ${tones[state]}`}>{state}</span>
)

/** The worker that ran an attempt. One that has been pruned is shown by the start of its id. */
export const WorkerLink = ({ id }: { readonly id: string }): ReactNode => {
  const here = useHere()
  const { data } = useRead(["worker's name", id], (api) => api.workers.get({ params: { worker: id }, query: {} }), {
    everyMs: "never"
  })
  return <a href={here.to(["workers", id])}>{data === undefined ? id.slice(0, 8) : titleOf(data)}</a>
}
