/** The promises about workflows. Each check yields one line per breach. */
import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"
import { type Evidence, StagedResult } from "../Evidence.ts"

const isStaged = Schema.is(StagedResult)

const indexed = ({ jobs, stepRuns }: Evidence) => {
  const runs = Arr.groupBy(stepRuns, ({ n }) => String(n))
  return {
    stored: new Map<string | undefined, Evidence["jobs"][number]>(jobs.map((job) => [job.id, job])),
    runsOf: (n: number) => runs[n] ?? []
  }
}

/** No lease after the one that saved a step ran it, and a step that commits with its write wrote once. */
export function* savedOnce(evidence: Evidence): Iterable<string> {
  const { stored, runsOf } = indexed(evidence)
  for (const { id, n } of evidence.journal.jobs) {
    const result = stored.get(id)?.result
    for (const [name, savedId] of isStaged(result) ? Object.entries(result.saved) : []) {
      const runs = runsOf(n).filter((run) => run.name === name)
      const saved = runs.find((run) => run.id === savedId)
      if (saved === undefined) yield `The step ${name} of job ${id} gave what no run of it did`
      // A worker that was frozen may wake and run it late, but under an earlier attempt.
      else if (runs.some((run) => (run.attempt - saved.attempt || run.id - saved.id) > 0)) {
        yield `The step ${name} of job ${id} was saved in attempt ${saved.attempt}, and ran again`
      } else if (name === "booked" && runs.length > 1) yield `The step ${name} of job ${id} wrote ${runs.length} times`
    }
  }
}

/** No job began before every one that it waits for had ended. */
export function* notEarly(evidence: Evidence): Iterable<string> {
  const { stored, runsOf } = indexed(evidence)
  for (const { id, n, after = [] } of evidence.journal.jobs) {
    const [first] = runsOf(n)
    if (first === undefined) continue
    for (const dependency of after) {
      const endedAt = stored.get(dependency)?.finishedAt?.epochMilliseconds ?? Infinity
      if (first.at < endedAt) yield `Job ${id} began before job ${dependency} had ended`
    }
  }
}

/** Every job that waited for others and for a signal went on, with that signal. */
export function* noneLeft(evidence: Evidence): Iterable<string> {
  const { stored } = indexed(evidence)
  for (const { id, n, after } of evidence.journal.jobs) {
    const job = stored.get(id)
    if (after === undefined || job === undefined) continue
    if (job.state === "pending") yield `Job ${id} is still waiting`
    else if (isStaged(job.result) && job.result.signal !== n) yield `Job ${id} got another's signal, or none`
  }
}
