import { expect } from "@effect/vitest"
import { Effect, Random } from "effect"
import { Canaries } from "../src/index.ts"
import { CanaryModel, withCanaries } from "./canaries/CanaryModel.ts"
import { Count, scene, suite } from "./Harness.ts"
import { Model } from "./Model.ts"

const pick = (choices) => Effect.map(Random.nextIntBetween(0, choices.length - 1), (index) => choices[index])
const delay = pick([0, 0, 0, 3_600_000])

const play = Effect.fnUntraced(function* (concurrency, { workflows, canaries }, steps) {
  const { app, queue, jobs, leases, get, take, expire, makeDue, configure, stats } = yield* scene
  if (concurrency !== Infinity) yield* configure({ concurrency })
  const model = new (canaries ? CanaryModel : Model)(concurrency)
  const trial = canaries && (yield* withCanaries({ app, get }, model))
  const handedOut = []

  const onJob = (act) =>
    Effect.flatMap(pick(model.jobs.slice(-8)), (job) => (job ? Effect.gen(() => act(job)) : Effect.void))

  /** Settles a recent lease, which may well be stale or settled already. */
  const settle = Effect.fnUntraced(function* (outcome, real, modelled) {
    const held = yield* pick(handedOut.slice(-5))
    if (held === undefined) return
    if (held.job.lease === held.lease) {
      modelled(held.job)
      held.settledAs = outcome
    }
    expect(yield* Effect.isSuccess(real(held.lease))).toBe(held.settledAs === outcome)
  })

  const dependencies = Effect.all({
    orderKey: Effect.undefined,
    onDuplicate: Effect.succeed("keep"),
    after: Effect.suspend(() =>
      Effect.flatMap(pick([1, 1, 2, 3]), (count) => Effect.replicateEffect(pick(model.jobs.slice(-6)), count))
    ),
    onDependencyFailure: pick(["wait", "cancel", "run"])
  })

  const enqueue = Effect.gen(function* () {
    const options = yield* Effect.all({
      key: pick([undefined, undefined, "a", "b"]),
      orderKey: pick([undefined, "x", "y"]),
      onDuplicate: pick(["keep", "replace"]),
      priority: pick([0, 0, 1, -1]),
      maxAttempts: pick([1, 2, 3]),
      delayMs: delay
    })
    const n = yield* Random.nextIntBetween(0, 1000)
    if (workflows && model.jobs.length > 0 && (yield* Random.nextBoolean)) Object.assign(options, yield* dependencies)
    if (trial) options.config = yield* trial.config
    const receipt = yield* jobs.enqueue(
      Count,
      { n },
      { app, queue, ...options, after: options.after?.map(({ id }) => id) }
    )
    const { job, duplicate } = model.enqueue({ n, ...options })
    expect(receipt).toEqual({ id: (job.id ??= receipt.id), duplicate })
    if (trial && !(duplicate && options.onDuplicate === "keep")) yield* trial.pinned(job, options.config)
  })

  const claim = Effect.gen(function* () {
    const max = yield* pick([1, 2, 5])
    const taken = yield* take({ max, leaseMs: 600_000 })
    const { ready, count } = model.claimable(max)
    expect(taken.map(({ job }) => job.priority)).toEqual(ready.slice(0, count).map(({ priority }) => priority))
    for (const { job, lease, steps, signals } of taken) {
      expect(ready.map(({ id }) => id)).toContain(job.id)
      const modelled = ready.find(({ id }) => id === job.id)
      expect([steps, signals.go]).toEqual([modelled.steps, modelled.signal])
      expect(job.config).toBe(modelled.config ?? null)
      model.start(modelled, lease)
      handedOut.push({ job: modelled, lease })
    }
  })

  const moves = [
    enqueue,
    enqueue,
    claim,
    claim,
    settle("complete", leases.complete, (job) => model.complete(job)),
    Effect.flatMap(Effect.all({ retry: pick([true, true, false]), delayMs: delay }), (how) =>
      settle(
        `fail ${how.retry}`,
        (lease) => leases.fail(lease, { message: "no", ...how }),
        (job) => model.fail(job, how)
      )
    ),
    Effect.flatMap(delay, (ms) =>
      settle(
        "snooze",
        (lease) => leases.snooze(lease, ms),
        (job) => model.snooze(job, ms)
      )
    ),
    onJob(function* (job) {
      job.expired = job.state === "running"
      job.due = true
      yield* Effect.all([expire(job.id), makeDue(job.id)])
    }),
    onJob(function* (job) {
      expect(yield* Effect.isSuccess(jobs.cancel(job.id, { app }))).toBe(model.cancel(job))
    }),
    onJob(function* (job) {
      expect(yield* Effect.isSuccess(jobs.retry(job.id, { app }))).toBe(model.retry(job))
    })
  ]

  const workflowMoves = [
    claim,
    settle("complete", leases.complete, (job) => model.complete(job)),
    // To a repeated call, a wait is a snooze.
    settle(
      "snooze",
      (lease) => leases.wait(lease, { signal: "go" }),
      (job) => model.wait(job)
    ),
    Effect.gen(function* () {
      const [held, name, result] = yield* Effect.all([pick(handedOut.slice(-5)), pick(["a", "b"]), Random.nextInt])
      if (held === undefined) return
      const saved = yield* Effect.orElseSucceed(leases.saveStep(held.lease, name, { result }), () => undefined)
      expect(saved?.result).toBe(held.job.lease === held.lease ? model.saveStep(held.job, name, result) : undefined)
    }),
    onJob(function* (job) {
      const data = yield* Random.nextInt
      const sent = yield* Effect.orElseSucceed(jobs.signal(job.id, "go", data, { app }), () => undefined)
      expect(sent?.outcome).toBe(model.signal(job, data))
    })
  ]
  if (workflows) moves.push(...workflowMoves)
  if (trial) moves.push(trial.move)

  const view = ({ id, state, attempt, maxAttempts, key, orderKey }) => ({
    id,
    state,
    attempt,
    maxAttempts,
    key,
    orderKey
  })
  for (let step = 1; step <= steps; step++) {
    yield* Effect.flatten(pick(moves))
    if (trial) model.takeBack()
    if (step % 10 > 0) continue
    const { items } = yield* jobs.listDocuments({ app, limit: 1000 })
    expect(items.toReversed().map((job) => [view(job), job.payload.data.n, job.errors.length, job.waitingFor])).toEqual(
      model.jobs.map((job) => [view(job), job.n, job.errors, model.holding(job).length])
    )
    if (trial) yield* trial.check(items.toReversed())
  }
  for (const [state, count] of Object.entries((yield* stats).counts)) {
    expect(count).toBe(model.jobs.filter((job) => job.state === state).length)
  }
})

suite("The queue and its model", (it) => {
  for (const [seed, concurrency] of [
    [1, Infinity],
    [2, Infinity],
    [3, 2],
    [4, 3]
  ]) {
    it.effect(`agree through random calls (seed ${seed})`, () => Random.withSeed(play(concurrency, {}, 250), seed))
  }
  for (const [seed, concurrency] of [
    [5, Infinity],
    [6, Infinity],
    [7, 3]
  ]) {
    it.effect(`agree with dependencies, steps and signals too (seed ${seed})`, () =>
      Random.withSeed(play(concurrency, { workflows: true }, 400), seed)
    )
  }
  for (const [seed, workflows] of [
    [8, false],
    [9, true]
  ]) {
    it.effect(`agree while canaries start and end (seed ${seed})`, () =>
      Random.withSeed(play(Infinity, { workflows, canaries: true }, 400), seed).pipe(Effect.provide(Canaries.layer))
    )
  }
})
