/** Starts canaries. */
import { Address, Canary, Conflict, InvalidRequest, Issue, NotFound, RefMoved } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import { makeChanges } from "./changes.ts"

const checkOptions = InvalidRequest.validate(Canary.Options)
const checkAddress = InvalidRequest.validate(Address.Address, "/address")

/** A canary's options, with every default filled in. */
export interface Plan extends Canary.Options {
  readonly steps: ReadonlyArray<Canary.Step>
  readonly deadlineMs: number
}

/** Fills in the defaults, and refuses steps that make no sense together. */
export const planOf = Effect.fnUntraced(function* (options: Canary.Options): Effect.fn.Return<Plan, InvalidRequest> {
  const { percents, minMs, minSuccesses } = Canary.defaults
  const { steps: given, deadlineMs = Canary.defaults.deadlineMs, expect, message } = yield* checkOptions(options)
  const asked: NonNullable<typeof given> = given ?? percents.map((percent) => ({ percent }))
  const steps = asked.map((step) => ({
    percent: step.percent,
    minMs: step.minMs ?? minMs,
    minSuccesses: step.minSuccesses ?? minSuccesses
  }))

  const issues = steps.flatMap(({ percent }, index) => {
    const before = steps[index - 1]?.percent ?? 0
    const fault = `Expected at least ${before}, as in the step before: the candidate's share cannot shrink`
    return percent < before ? [Issue.at(["steps", index, "percent"], fault)] : []
  })
  const shortestMs = Num.sumAll(steps.map((step) => step.minMs))
  if (shortestMs >= deadlineMs) {
    const fault = `Expected more than the ${shortestMs} ms that the steps take, or the canary could never be promoted`
    issues.push(Issue.at(["deadlineMs"], fault))
  }
  return issues.length === 0 ? { steps, deadlineMs, expect, message } : yield* new InvalidRequest({ issues })
})

/** Makes the function that starts a canary of a stored config, in the caller's transaction. */
export const makeStart = Effect.gen(function* () {
  const sql = yield* ownSql
  const { lock } = yield* makeChanges

  return Effect.fnUntraced(function* (app: string, ref: string, address: string, plan: Plan) {
    const candidate = yield* checkAddress(address)
    const head = yield* lock(app, ref)
    if (head === undefined) return yield* new NotFound({ resource: "ref", name: ref })
    const { appId, number, address: stable } = head
    if (plan.expect !== undefined && plan.expect !== number) {
      return yield* new RefMoved({ ref, expected: plan.expect, actual: number })
    }

    const held = yield* sql`
      SELECT FROM pinwork.configs WHERE id = (SELECT pinwork.find_config(${appId}, ${candidate})) FOR KEY SHARE`
    if (held.length === 0) return yield* new NotFound({ resource: "config", name: candidate })
    const running =
      yield* sql`SELECT FROM pinwork.ref_canaries WHERE app_id = ${appId} AND ref = ${ref} AND state = 'running'`
    if (running.length > 0) {
      return yield* new Conflict({ message: `Ref "${ref}" has a canary running. Wait for its end, or abort it` })
    }
    if (candidate === stable) {
      return yield* new Conflict({
        message: `The candidate is the same as the current config of ref "${ref}", so there is nothing to try. Change it first`
      })
    }

    yield* sql`
      SELECT pinwork.start_canary(
        ${appId}, ${app}, ${yield* Actor}, ${ref}, ${number}, ${stable}, ${candidate},
        ${JSON.stringify(plan.steps)}, ${plan.deadlineMs}, ${plan.message ?? null}
      )`
  })
})
