import { expect } from "@effect/vitest"
import { Refs } from "@pinwork/store"
import { Effect, Random } from "effect"
import { Canaries } from "../../src/index.ts"
import { Target } from "../Harness.ts"
import { Model } from "../Model.ts"

/** The queue's model with one ref, whose canaries draw the jobs. A job's `draw` is its canary, side and whether it has counted. */
export class CanaryModel extends Model {
  canaries = []

  get running() {
    return this.canaries.find(({ state }) => state === "running")
  }

  /** The draw itself is random, so the model is told which config a job that named the ref has got. */
  pin(job, config, byRef) {
    const canary = byRef ? this.running : undefined
    if (byRef) expect([this.current, canary?.candidate]).toContain(config)
    Object.assign(job, {
      config,
      draw: canary && { canary, side: config === canary.candidate ? "candidate" : "stable" }
    })
  }

  #count({ draw }, outcome) {
    if (draw?.canary.state === "running" && !draw.counted) draw.canary.counts[draw.side][outcome]++
    if (draw) draw.counted = true
  }

  /** No job waits on a candidate that was withdrawn. */
  takeBack() {
    for (const job of this.jobs) {
      const { draw, state } = job
      if (state === "pending" && draw?.side === "candidate" && draw.canary.state === "aborted") {
        Object.assign(job, { config: draw.canary.stable, draw: undefined })
      }
    }
  }

  complete(job) {
    super.complete(job)
    this.#count(job, "succeeded")
  }

  fail(job, how) {
    super.fail(job, how)
    this.#count(job, "failed")
    this.takeBack()
  }
}

/** What canaries add to a game of random calls: how jobs are pinned, more moves, and more to compare. */
export const withCanaries = Effect.fnUntraced(function* ({ app, get }, model) {
  const [canaries, refs] = [yield* Canaries, yield* Refs]
  let hosts = 0
  const rollOut = Effect.gen(function* () {
    model.current = (yield* refs.rollout(Target, "live", { host: `h${++hosts}` }, { app })).address
    if (model.running) model.running.state = "aborted"
  })
  const start = Effect.gen(function* () {
    const started = yield* Effect.option(
      canaries.start(Target, "live", { host: `h${++hosts}` }, { app, steps: [{ percent: 50 }] })
    )
    expect(started._tag).toBe(model.running ? "None" : "Some")
    if (started.value) model.canaries.unshift(structuredClone(view(started.value)))
  })
  const end = (how, state) =>
    Effect.gen(function* () {
      const { running } = model
      expect(yield* Effect.isSuccess(canaries[how]("live", { app }))).toBe(running !== undefined)
      if (running && state === "promoted") model.current = running.candidate
      if (running) running.state = state
    })
  const view = ({ id, state, stable, candidate, counts }) => ({ id, state, stable, candidate, counts })
  const endings = [end("abort", "aborted"), end("abort", "aborted"), end("promote", "promoted"), rollOut]
  yield* Effect.andThen(rollOut, start)

  return {
    config: Effect.map(Random.next, (chance) => (chance < 0.85 ? "live" : (model.running?.candidate ?? model.current))),
    pinned: (job, named) => Effect.map(get(job.id), ({ config }) => model.pin(job, config, named === "live")),
    move: Effect.gen(function* () {
      const chance = yield* Random.next
      yield* model.running && chance < 0.4 ? yield* Random.choice(endings) : start
    }),
    check: Effect.fnUntraced(function* (jobs) {
      expect(jobs.map(({ config }) => config)).toEqual(model.jobs.map(({ config }) => config))
      expect((yield* canaries.list("live", { app })).items.map(view)).toEqual(model.canaries)
    })
  }
})
