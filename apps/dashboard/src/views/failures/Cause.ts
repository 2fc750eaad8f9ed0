/** Sorts failed jobs by what went wrong. */
import type { Job } from "@pinwork/domain"
import * as Arr from "effect/Array"

/** Jobs of one kind whose last errors are the same but for their particulars. */
export interface Cause {
  readonly key: string
  readonly text: string
  readonly jobs: Arr.NonEmptyReadonlyArray<Job.Job>
}

// A status, as in "HTTP 503", is part of a cause. Any other word with a digit or an @ is a particular.
const parts = /(?<status>(?:^|\b(?:HTTP|status|code|answered)\W{1,3})[1-5]\d\d\b)|[\w.+@-]+/giu

const textOf = (line: string): string =>
  line.replaceAll(parts, (part, status) => (status === undefined && /[\d@]/.test(part) ? "…" : part))

const firstLine = ({ errors }: Job.Job): string =>
  errors.at(-1)?.message.trimStart().slice(0, 300).split("\n")[0] || "No reason was recorded"

/** The causes, commonest first. Where all its jobs say the very same, a cause keeps their words. */
export const of = (failed: ReadonlyArray<Job.Job>): ReadonlyArray<Cause> =>
  Object.entries(Arr.groupBy(failed, (job) => JSON.stringify([job.payload.kind, textOf(firstLine(job))])))
    .map(([key, jobs]) => {
      const line = firstLine(jobs[0])
      return { key, jobs, text: jobs.every((job) => firstLine(job) === line) ? line : textOf(line) }
    })
    .toSorted((left, right) => right.jobs.length - left.jobs.length)
