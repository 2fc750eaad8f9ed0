/** The flags that say how a canary is to run, for `canary start` and `push --canary` alike. */
import { Canary } from "@pinwork/domain"
import type * as Command from "effect/cli/Command"
import * as Input from "../Input.ts"
import * as Value from "../Value.ts"

/** `--wait` */
export const wait = Input.explicitToggle("wait", "Follow the canary to its end, and exit with 1 unless it is promoted")

/** Nest this in a command's flags, and hand what it parses to `toRequest`. */
export const plan = {
  percents: Input.explicitFlag(
    "steps",
    Value.list(Value.integer(1, 50)),
    "The candidate's percentages (default: 10,25,50)"
  ),
  minMs: Input.explicitFlag("step-time", Value.milliseconds(), "The least time in each step (default: 5m)"),
  minSuccesses: Input.explicitFlag(
    "step-successes",
    Value.integer(0),
    "The successes that each step needs (default: 100)"
  ),
  deadlineMs: Input.explicitFlag("deadline", Value.milliseconds(1), "Roll back unless promoted by then (default: 24h)")
}

/** What those flags parse to. */
export type Plan = Command.Command.Config.Infer<typeof plan>

/** A request for a canary, but for its candidate. */
export const toRequest = (
  { percents = Canary.defaults.percents, minMs, minSuccesses, deadlineMs }: Plan,
  message: string | undefined
): Canary.Request => ({
  steps: percents.map((percent) => ({
    percent,
    minMs: minMs ?? Canary.defaults.minMs,
    minSuccesses: minSuccesses ?? Canary.defaults.minSuccesses
  })),
  ...(deadlineMs && { deadlineMs }),
  ...(message && { message })
})
