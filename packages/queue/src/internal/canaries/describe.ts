/** A canary as people see it, with its reasons in words. */
import { Application, type Canary } from "@pinwork/domain"
import * as Duration from "effect/Duration"
import type { CanaryRow } from "./canaryRows.ts"
import { threshold } from "./evidence.ts"
import { countOf, evidenceAgainst, lackOf, stepOf } from "./judge.ts"

/** A job that failed on the candidate. `undecodable` says that its worker could not decode the config. */
export interface Example {
  readonly jobId: string | null
  readonly undecodable: boolean | null
}

const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`

const failures = (row: CanaryRow): string => {
  const [candidate, stable] = [countOf(row, "candidate"), countOf(row, "stable")]
  const outOf = ({ succeeded, failed }: Canary.Count) => `${failed} of ${succeeded + failed}`
  return `The candidate failed ${outOf(candidate)} times, and the stable config ${outOf(stable)}`
}

const unread = ({ unreadQueue, candidateShape }: CanaryRow): string | null =>
  unreadQueue === null
    ? null
    : `No worker of the queue "${unreadQueue}" can read the candidate, which is ${candidateShape}`

const needs = (row: CanaryRow): string | null => {
  const { ms, successes } = lackOf(row)
  const lacking = [
    ...(ms > 0 ? [`another ${Duration.format(Duration.seconds(Math.ceil(ms / 1000)))}`] : []),
    ...(successes > 0 ? [`${counted(successes, "more success", "more successes")} on the candidate`] : [])
  ]
  if (row.unreadQueue !== null) return "a worker that can read the candidate"
  if (lacking.length > 0) return lacking.join(" and ")
  return row.straggling ? "the candidate's running attempts to end" : null
}

/** Why the evidence rolled a canary back. */
export const rejected = (row: CanaryRow, { jobId, undecodable }: Example): string => {
  const finding = `${failures(row)}, which is more than chance explains.`
  if (jobId === null) return `${finding} Fix it, and start another canary.`
  return undecodable
    ? `${finding} Workers cannot read the candidate: it does not decode, as the errors of job ${jobId} show.`
    : `${finding} The errors of job ${jobId} show how.`
}

/** Why the deadline rolled a canary back. */
export const expired = (row: CanaryRow): string => {
  const finding = `The deadline passed in step ${row.step} of ${row.steps.length}`
  const cause = unread(row)
  if (cause !== null) return `${finding}. ${cause}. Deploy workers that can, and start another canary.`
  const lack = needs(row)
  return `${finding}${lack === null ? "" : `, which needed ${lack}`}. Allow more time, or ask less of the steps.`
}

/** Why a canary was promoted by itself. */
export const passed = (row: CanaryRow): string => `Every step was passed. ${failures(row)}.`

/** Why a canary ended by hand. */
export const byHand = (state: "promoted" | "aborted", message: string | undefined): string =>
  `It was ${state} by hand${message ? `: ${message}` : "."}`

/** Attempts may fail for good after the canary has ended, and people retry them, so this is worked out at each read. */
const leftFailed = ({ failedJobs, candidate, ref, app }: CanaryRow): string =>
  failedJobs === 0
    ? ""
    : ` ${counted(failedJobs, "job has", "jobs have")} failed for good on the candidate. To retry on the ref's config, run: ` +
      `pinwork jobs retry --state failed --config ${candidate} --repin ${ref}` +
      (app === Application.defaultName ? "" : ` --app ${app}`)

const reasonOf = (row: CanaryRow): string | null => {
  if (row.reason !== null) return row.reason + leftFailed(row)
  const cause = unread(row)
  return cause === null ? null : `${cause}, so its jobs wait. Deploy workers that can, or abort the canary.`
}

/** The canary that a row stands for. */
export const describe = (row: CanaryRow): Canary.Canary => ({
  id: row.id,
  ref: row.ref,
  state: row.state,
  rollout: row.rollout,
  stable: row.stable,
  candidate: row.candidate,
  percent: { running: stepOf(row).percent, promoted: 100, "rolled-back": 0, aborted: 0 }[row.state],
  steps: row.steps,
  step: row.step,
  stepStartedAt: row.stepStartedAt,
  stepSuccesses: countOf(row, "candidate", row.step).succeeded,
  waitingFor: row.state === "running" ? needs(row) : null,
  counts: { stable: countOf(row, "stable"), candidate: countOf(row, "candidate") },
  evidence: evidenceAgainst(row),
  threshold,
  reason: reasonOf(row),
  message: row.message,
  createdAt: row.createdAt,
  deadlineAt: row.deadlineAt,
  endedAt: row.endedAt
})
