/** Holds a run's evidence against each promise. */
import type { Address } from "@pinwork/domain"
import * as Record from "effect/Record"
import * as Canaries from "./checks/canaries.ts"
import * as Jobs from "./checks/jobs.ts"
import * as Log from "./checks/log.ts"
import * as Store from "./checks/store.ts"
import * as Workers from "./checks/workers.ts"
import * as Workflows from "./checks/workflows.ts"
import type { Evidence } from "./Evidence.ts"

const checks = {
  "every acknowledged job is stored, once": Jobs.storedOnce,
  "every job ended, with the config that it was pinned to": Jobs.ended,
  "only a job's last attempt settled it": Jobs.fenced,
  "a transactional handler wrote exactly once": Jobs.bookedOnce,
  "jobs with one order key kept their order": Jobs.inLine,
  "no step ran again after it was saved": Workflows.savedOnce,
  "no job began before its dependencies had ended": Workflows.notEarly,
  "no job was left waiting for a dependency or a signal": Workflows.noneLeft,
  "a handler that blocked its worker ran once": Workers.blockedOnce,
  "a job that killed its workers failed alone": Workers.failedAlone,
  "a worker that was frozen or cut off lost its jobs": Workers.letGo,
  "writes got a 503 while the database could not take them, and then went on": Workers.recovered,
  "each change of a canary happened once, and no broken candidate was promoted": Canaries.changedOnce,
  "a canary's jobs ran with the config that they show, and left only a withdrawn one": Canaries.tookBack,
  "every acknowledged rollout is stored, once, with its config": Store.rolloutsKept,
  "each ref's rollouts are numbered without gaps": Store.gapless,
  "every config matches its address": Store.addressed,
  "each reader saw every event once, in one order": Log.readOnce,
  "the consumer projected every event once": Log.projectedOnce,
  "replaying the log gives every ref and config": Log.replaysStore,
  "replaying the log gives every job's one outcome": Log.replaysJobs,
  "no call got a 500, and no process exited by itself": ({ journal }: Evidence) => journal.surprises
}

/** The breaches of each promise. */
export type Verdict = Readonly<Record<keyof typeof checks, ReadonlyArray<string>>>

/** Runs every check. */
export const check = (evidence: Evidence, hasher: Address.Hasher): Verdict =>
  Record.map(checks, (breaches) => [...breaches(evidence, hasher)])
