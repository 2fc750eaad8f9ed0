import type * as Context from "effect/Context"
import * as Metric from "effect/Metric"
import type { Settlement } from "./Settlement.ts"

/** An attempt that this process has settled. */
export interface Ended {
  readonly kind: string
  readonly outcome: Settlement["outcome"]
  /** Whether the job had no attempt left. */
  readonly last: boolean
  readonly seconds: number
}

const labels = {
  complete: "completed",
  retry: "retried",
  fail: "failed",
  snooze: "snoozed",
  release: "released",
  quarantine: "quarantined"
} as const

const boundaries = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 60, 300, 900]

const metricsOf = (kind: string) => ({
  outcomes: new Map<string, Metric.Counter<number>>(),
  duration: Metric.histogram("pinwork_job_duration_seconds", {
    description: "How long attempts ran",
    attributes: { kind },
    boundaries
  })
})

/** Makes the function that records attempts. Only kinds of a catalog are claimed, which bounds the labels. */
export const makeRecorder = (context: Context.Context<never>): ((ended: Ended) => void) => {
  const kinds = new Map<string, ReturnType<typeof metricsOf>>()
  return ({ kind, outcome, last, seconds }) => {
    let metrics = kinds.get(kind)
    if (metrics === undefined) kinds.set(kind, (metrics = metricsOf(kind)))
    const label = labels[outcome === "retry" && last ? "fail" : outcome]
    let counter = metrics.outcomes.get(label)
    if (counter === undefined) {
      const attributes = { kind, outcome: label }
      counter = Metric.counter("pinwork_jobs_settled_total", {
        description: "Attempts settled",
        attributes,
        incremental: true
      })
      metrics.outcomes.set(label, counter)
    }
    counter.updateUnsafe(1, context)
    if (outcome !== "quarantine") metrics.duration.updateUnsafe(seconds, context)
  }
}
