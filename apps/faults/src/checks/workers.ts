/** The promises about handlers, workers and databases that misbehave. Each check yields one line per breach. */
import type { Evidence } from "../Evidence.ts"

/** Generous, since a run may share its machine. Without replacing its connections, a server takes minutes. */
const recoveryLimitMs = 15_000

/** A handler that held the event loop for longer than its lease kept it. */
export function* blockedOnce({ jobs }: Evidence): Iterable<string> {
  for (const { id, payload, state, attempt } of jobs) {
    if (payload.kind === "Blocking" && (state !== "completed" || attempt !== 1))
      yield `Job ${id} is ${state} at attempt ${attempt}`
  }
}

/** A job that kept killing its worker failed with an error that says so, and those beside it completed. */
export function* failedAlone({ jobs }: Evidence): Iterable<string> {
  for (const { id, payload, state, errors } of jobs) {
    if (payload.kind === "Bystander" && state !== "completed") yield `Job ${id} only ran beside it, and is ${state}`
    if (payload.kind !== "Crashing") continue
    const said = errors.at(-1)?.message ?? "nothing"
    if (state !== "failed" || !said.includes("may be what kills its worker"))
      yield `Job ${id} killed its workers. It is ${state}, and says: ${said}`
  }
}

/** A worker that was frozen or cut off lost its jobs. */
export function* letGo({ journal }: Evidence): Iterable<string> {
  for (const { fault, worker, held } of journal.silences)
    if (held > 0) yield `${worker} still held ${held} jobs, two leases into "${fault}"`
}

/** While the database could not write, servers said to try again, and soon afterwards they took writes. */
export function* recovered({ journal }: Evidence): Iterable<string> {
  for (const { fault, server, status, recoveryMs } of journal.outages) {
    if (status !== 503) yield `${server} answered a write with ${status} during "${fault}"`
    if (recoveryMs > recoveryLimitMs) yield `${server} refused writes for ${Math.round(recoveryMs)} ms after "${fault}"`
  }
}
