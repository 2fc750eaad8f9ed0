import type { Verdict } from "./check.ts"
import { firstReading } from "./checks/log.ts"
import type { Run } from "./run.ts"

const shownBreaches = 5

const count = <A>(items: ReadonlyArray<A>, counts: (item: A) => boolean): number => items.filter(counts).length

/** A run's figures, then each promise with its first few breaches. */
export const report = ({ evidence, faults, unanswered, late }: Run, verdict: Verdict, seconds: number): string => {
  const { journal, jobs } = evidence
  const events = firstReading(evidence)
  const figures = {
    Seconds: Math.round(seconds),
    Faults: faults,
    "Jobs acknowledged": count(journal.jobs, ({ id }) => id !== undefined),
    "Rollouts acknowledged": journal.rollouts.length,
    "Canaries promoted": count(journal.canaries, ({ state }) => state === "promoted"),
    "Canaries withdrawn": count(journal.canaries, ({ state }) => state !== "promoted"),
    "Jobs taken back": count(events, ({ type }) => type === "job.repinned"),
    "Events, for each reader": events.length,
    "Transactional writes": evidence.bookings.length,
    "Jobs that waited for others": count(journal.jobs, ({ after }) => after !== undefined),
    "Runs of steps": evidence.stepRuns.length,
    "Calls that went unanswered": unanswered,
    "Jobs that a fault cost an attempt": count(
      jobs,
      ({ attempt, payload }) =>
        !["Remote", "Tried", "Staged"].includes(payload.kind) && attempt > (payload.kind === "Flaky" ? 2 : 1)
    ),
    "Slowest return to writing, in ms": Math.round(Math.max(0, ...journal.outages.map(({ recoveryMs }) => recoveryMs))),
    "Late completions refused": late.refused,
    "Late completions honoured": late.honoured,
    "Configs collected under the writers": count(events, ({ type }) => type === "config.removed")
  }
  return [
    ...Object.entries(figures).map(([name, figure]) => `${name.padEnd(36)}${figure.toLocaleString("en").padStart(9)}`),
    "",
    ...Object.entries(verdict).flatMap(([promise, breaches]) => [
      breaches.length === 0 ? `ok      ${promise}` : `BROKEN  ${promise} (${breaches.length})`,
      ...breaches.slice(0, shownBreaches).map((breach) => `          ${breach}`)
    ])
  ].join("\n")
}
