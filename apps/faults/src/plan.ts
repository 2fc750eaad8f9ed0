/** Turns a seed into the run's load and faults. How they interleave is up to the machine. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import type { Kind } from "./catalog.ts"
import type { AskedJob } from "./Evidence.ts"
import { culprits, type FaultName, faultNames } from "./rig/faults.ts"

/** One client's errand. */
export type Task = { readonly app: string } & (
  | { readonly _tag: "Batch"; readonly jobs: ReadonlyArray<AskedJob> }
  | { readonly _tag: "Single"; readonly job: AskedJob }
  | { readonly _tag: "Pinned"; readonly job: AskedJob; readonly build: number }
  | { readonly _tag: "Rollout"; readonly ref: string; readonly build: number; readonly job: AskedJob }
  | { readonly _tag: "Flow"; readonly parts: ReadonlyArray<AskedJob>; readonly job: AskedJob; readonly pauseMs: number }
  | { readonly _tag: "Push"; readonly ref: string; readonly build: number }
)

/** Some load, and the fault that strikes in the middle of it. */
export interface Wave {
  readonly tasks: ReadonlyArray<Task>
  readonly fault: FaultName
  /** The jobs that bring the fault about, if it takes any. */
  readonly culprits: Task | undefined
}

/** How much to do. Each round has each of `faults` once, which by default is every kind. Fewer get less of the load. */
export interface Size {
  readonly jobs: number
  readonly rollouts: number
  readonly rounds: number
  readonly faults?: ReadonlyArray<FaultName> | undefined
}

/** The applications of the run, with their algorithms. */
export const apps = { default: "xxh3", shop: "xxh3", vault: "sha256" } as const

const batchSize = 50
const refsPerApp = 8

// Most are quick, so that the run's time goes to Pinwork and not to its handlers.
const mix: Arr.NonEmptyReadonlyArray<Kind> = [
  "Remote",
  "Doomed",
  ...Arr.replicate<Kind>("Slow", 3),
  ...Arr.replicate<Kind>("Flaky", 5),
  ...Arr.replicate<Kind>("Booked", 10),
  ...Arr.replicate<Kind>("Quick", 80)
]

/** The waves of a run. Batches alone make up `jobs`, and rollouts with a job alone make up `rollouts`. */
export const plan = Effect.fnUntraced(function* (size: Size): Effect.fn.Return<Array<Wave>> {
  const { jobs, rollouts, rounds, faults = faultNames } = size
  const waves = rounds * faultNames.length
  let serial = 0
  const anyApp = Effect.orDie(Random.choice(Object.keys(apps)))
  const anyRef = Effect.map(Random.nextIntBetween(1, refsPerApp), (ref) => `ref${ref}`)
  const anyJob = Effect.map(Random.choice(mix), (kind): AskedJob => ({ n: ++serial, kind }))

  // No two batches of a wave share a line, and waves follow each other, so each line's order is that of `n`.
  const batch = Effect.fnUntraced(function* (line: number): Effect.fn.Return<Task> {
    const asked = yield* Effect.replicateEffect(anyJob, batchSize)
    const lined = asked.map((job) => (job.kind === "Booked" && line < 8 ? { ...job, orderKey: `line${line}` } : job))
    return { _tag: "Batch", app: yield* anyApp, jobs: lined }
  })

  const rollout = Effect.gen(function* () {
    // From a small range, so that many rollouts reuse a config.
    const build = -(yield* Random.nextIntBetween(1, Math.ceil(rollouts / 4)))
    const job: AskedJob = { n: ++serial, kind: "Quick", build }
    return { _tag: "Rollout", app: yield* anyApp, ref: yield* anyRef, build, job } satisfies Task
  })

  // The pauses let the enqueue of the last job meet its parts' endings, and the signal its wait.
  const flow = Effect.gen(function* () {
    const kind = yield* Random.choice(["Staged", "Quick", "Doomed"] as const)
    const parts = (["Staged", "Quick", kind] as const).map((part): AskedJob => ({ n: ++serial, kind: part }))
    const job: AskedJob = { n: ++serial, kind: "Gather" }
    return {
      _tag: "Flow",
      app: yield* anyApp,
      parts,
      job,
      pauseMs: yield* Random.nextIntBetween(0, 400)
    } satisfies Task
  })

  const others = Effect.gen(function* () {
    const [app, ref, pushed, pinned] = [yield* anyApp, yield* anyRef, ++serial, ++serial]
    return [
      { _tag: "Single", app, job: yield* anyJob },
      { _tag: "Single", app, job: yield* anyJob },
      { _tag: "Pinned", app, build: pinned, job: { n: pinned, kind: "Quick", build: pinned } },
      { _tag: "Push", app, ref, build: pushed }
    ] satisfies Array<Task>
  })

  const wave = Effect.fnUntraced(function* (fault: FaultName) {
    const batches = Math.ceil(jobs / waves / batchSize)
    const tasks: Array<Task> = [
      ...(yield* Effect.all(Arr.makeBy(batches, batch))),
      ...(yield* Effect.replicateEffect(rollout, Math.ceil(rollouts / waves))),
      ...(yield* Effect.replicateEffect(flow, batches)),
      ...(yield* Effect.replicateEffect(others, batches)).flat()
    ]
    const harmful = culprits[fault]?.map((kind) => ({ n: ++serial, kind }))
    return {
      tasks: yield* Random.shuffle(tasks),
      fault,
      culprits: harmful && { _tag: "Batch", app: "default", jobs: harmful }
    } satisfies Wave
  })

  const order = yield* Effect.replicateEffect(Random.shuffle(faults), rounds)
  return yield* Effect.forEach(order.flat(), wave)
})
