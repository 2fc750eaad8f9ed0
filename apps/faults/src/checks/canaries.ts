/** The promises about canaries. Each check yields one line per breach. */
import { Event } from "@pinwork/domain"
import * as Arr from "effect/Array"
import * as Equal from "effect/Equal"
import * as Schema from "effect/Schema"
import { brokenBuilds } from "../catalog.ts"
import { type Evidence, JobResult } from "../Evidence.ts"
import { firstReading } from "./log.ts"

const isResult = Schema.is(JobResult)
const isChange = Event.is(
  "canary.started",
  "canary.advanced",
  "canary.promoted",
  "canary.rolled-back",
  "canary.aborted"
)

/** Each canary started, passed each of its steps and ended once, and no broken candidate was promoted. */
export function* changedOnce(evidence: Evidence): Iterable<string> {
  const lives = Arr.groupBy(firstReading(evidence).filter(isChange), ({ data }) => data.id)
  for (const { id, state, step, build } of evidence.journal.canaries) {
    const life = (lives[id] ?? []).map(({ type }) => type.replace("canary.", "")).join(" ")
    if (life !== `started ${"advanced ".repeat(step - 1)}${state}`) {
      yield `Canary ${id} is ${state} in step ${step}, and its events are: ${life}`
    }
    if (state === "promoted" && build >= brokenBuilds) yield `Canary ${id} promoted a broken candidate`
  }
}

/** Each job that a canary drew ran with the config that it shows, and was moved only off a withdrawn candidate. */
export function* tookBack(evidence: Evidence): Iterable<string> {
  const stored = new Map<string | null, unknown>(
    evidence.configs.map(({ address, document }) => [address, document.data])
  )
  const moves = Arr.groupBy(firstReading(evidence).filter(Event.is("job.repinned")), ({ subject }) => subject)
  const withdrawn = evidence.journal.canaries.filter(({ state }) => state !== "promoted")
  for (const { id, config, payload, result } of evidence.jobs) {
    if (payload.kind === "Tried" && !(isResult(result) && Equal.equals(stored.get(config), { build: result.build }))) {
      yield `Job ${id} is pinned to ${config}, and its result is ${JSON.stringify(result)}`
    }
    const [move, ...more] = moves[id] ?? []
    if (move === undefined) continue
    const { canary, from, to } = move.data
    const due = withdrawn.some((each) => each.id === canary && each.candidate === from && each.stable === to)
    if (!due || to !== config || more.length > 0)
      yield `Job ${id} was repinned ${more.length + 1} times, first from ${from} to ${to}`
  }
}
