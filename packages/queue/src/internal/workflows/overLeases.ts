/** The workflow methods of workers in other processes. */
import { InvalidRequest, type Lease, LeaseLost, type Page, Workflow } from "@pinwork/domain"
import { Pace } from "@pinwork/domain/internal"
import { ownSql } from "@pinwork/postgres/internal"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import { type LeaseRef, refOf } from "../run/LeaseRef.ts"
import type { Settlement } from "../settle/Settlement.ts"
import { Settler } from "../settle/Settler.ts"
import { selectDependencies } from "./dependencies/dependencyRows.ts"
import { makeResume, makeSaveStep, suspended } from "./steps/stepRows.ts"
import { toText } from "./steps/values.ts"

const checkName = InvalidRequest.validate(Workflow.StepName, "/name")
const checkDuration = InvalidRequest.validate(Workflow.StepResult.fields.durationMs.schema, "/durationMs")
const checkSleep = InvalidRequest.validate(Workflow.Sleep)
const checkWait = InvalidRequest.validate(Workflow.Wait)

// The text comes from a column of type json.
const parse = (text: string): Schema.Json => JSON.parse(text)

/** The fields of a lease that say what its job has saved. */
export type SavedFields = Required<Pick<Lease.Lease, "steps" | "signals" | "timedOut">>

const nothingSaved: SavedFields = { steps: {}, signals: {}, timedOut: [] }

/** Saved JSON of this many bytes can take as long to parse and send as a whole page. */
const heavyBytes = 256 * 1024

const parsed = (texts: ReadonlyMap<string, string | null>) =>
  Object.fromEntries([...texts].flatMap(([name, text]) => (text === null ? [] : [[name, parse(text)] as const])))

/** A claimed job. `workflowWeight` is null for one that is in no workflow, which then costs no read. */
interface Claimed extends Pick<LeaseRef, "appId" | "id"> {
  readonly workflowWeight: number | null
}

/** Makes the function that reads those fields for the jobs of a claim. */
export const makeSavedFields = Effect.map(makeResume, (resume) =>
  Effect.fnUntraced(function* (
    claimed: ReadonlyArray<Claimed>,
    lease: string
  ): Effect.fn.Return<(id: string) => SavedFields, SqlError> {
    const jobs = claimed.flatMap(({ appId, id, workflowWeight: weight }) =>
      weight === null ? [] : { ref: { appId, id, lease, remote: true }, weight }
    )
    const fields = new Map<string, SavedFields>()
    if (jobs.length > 0) {
      for (const [{ ref, weight }, { steps, signals }] of Arr.zip(jobs, yield* resume.all(jobs))) {
        if (weight > heavyBytes) yield* Pace.giveWay
        const timedOut = [...signals].flatMap(([name, text]) => (text === null ? name : []))
        fields.set(ref.id, { steps: parsed(steps), signals: parsed(signals), timedOut })
      }
    }
    return (id) => fields.get(id) ?? nothingSaved
  })
)

/** `saveStep`, `sleep`, `wait` and `dependencies`. */
export const makeLeaseWorkflows = Effect.gen(function* () {
  const sql = yield* ownSql
  const { settleIfLeased } = yield* Settler
  const save = yield* makeSaveStep

  const giveBack = Effect.fnUntraced(function* (lease: string, settlement: Settlement) {
    if (!(yield* settleIfLeased(yield* Effect.fromResult(refOf(lease)), settlement))) return yield* new LeaseLost()
  })

  const saveStep = Effect.fnUntraced(function* (lease: string, name: string, step: Workflow.StepResult = {}) {
    const text = yield* Effect.fromResult(toText(step.result ?? null, "/result"))
    const kept = yield* save({
      ref: yield* Effect.fromResult(refOf(lease)),
      name: yield* checkName(name),
      text,
      durationMs: yield* checkDuration(step.durationMs ?? 0)
    })
    return { result: parse(kept ?? text) }
  })

  const dependencies = Effect.fn("Leases.dependencies")(function* (lease: string, query?: Page.Query) {
    const ref = yield* Effect.fromResult(refOf(lease))
    const held =
      yield* sql`SELECT FROM pinwork.jobs WHERE app_id = ${ref.appId} AND id = ${ref.id} AND lease = ${ref.lease}`
    return held.length === 0 ? yield* new LeaseLost() : yield* selectDependencies(sql, ref, query)
  })

  return {
    saveStep,
    sleep: (lease: string, sleep: Workflow.Sleep) =>
      Effect.flatMap(checkSleep(sleep), ({ name, delayMs }) => giveBack(lease, suspended("sleep", name, delayMs))),
    wait: (lease: string, wait: Workflow.Wait) =>
      Effect.flatMap(checkWait(wait), ({ signal, timeoutMs }) =>
        giveBack(lease, suspended("signal", signal, timeoutMs))
      ),
    dependencies
  }
})
