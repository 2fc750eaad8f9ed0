import { describe, expect, it } from "@effect/vitest"
import { Effect, Random } from "effect"
import { evidenceOf, threshold } from "../../src/internal/canaries/evidence.ts"

const runs = 2000

/** One canary through the default steps, looked at after every failure. It gives the candidate's failures by its rollback. */
const play = (random, failureRate, minSuccesses) => {
  const steps = [0.1, 0.25, 0.5].map((share) => ({ share, stable: 0, candidate: 0 }))
  let job = 0
  for (const step of steps) {
    for (let successes = 0; successes < minSuccesses; job++) {
      const side = random() < step.share ? "candidate" : "stable"
      if (random() >= failureRate(side, job)) successes += Number(side === "candidate")
      else if (++step[side] && evidenceOf(steps) >= threshold)
        return steps.reduce((sum, each) => sum + each.candidate, 0)
    }
  }
  return undefined
}

const simulate = (failureRate, minSuccesses = 100, count = runs) =>
  Effect.runSync(
    Random.Random.useSync((source) => {
      const harm = Array.from({ length: count }, () => play(() => source.nextDoubleUnsafe(), failureRate, minSuccesses))
      const caught = harm.filter((failures) => failures !== undefined).toSorted((a, b) => a - b)
      return { rolledBack: caught.length / count, medianFailures: caught[caught.length >> 1] }
    }).pipe(Random.withSeed(1))
  )

const failing = (candidate, stable) => (side) => (side === "candidate" ? candidate : stable)

describe("The evidence against a candidate", () => {
  it("starts at 1, and is a fair bet on a harmless one", () => {
    expect(evidenceOf([])).toBe(1)
    const before = { share: 0.1, stable: 7, candidate: 2 }
    const after = (stable, candidate) => evidenceOf([before, { share: 0.25, stable, candidate }])
    expect(0.75 * after(1, 0) + 0.25 * after(0, 1)).toBeCloseTo(evidenceOf([before]), 10)
  })

  it("stays a finite number however many failures there are", () => {
    expect(evidenceOf([{ share: 0.01, stable: 0, candidate: 1e9 }])).toBe(1e15)
    expect(evidenceOf([{ share: 0.5, stable: 1e9, candidate: 1e9 }])).toBe(0)
  })

  it.each([
    ["both sides fail 1%", failing(0.01, 0.01)],
    ["both sides fail 10%", failing(0.1, 0.1)],
    ["an outage fails everything for a while", (_, job) => (job > 500 && job < 1000 ? 1 : 0.01)]
  ])("rolls back at most 1 harmless canary in 100 when %s", (_, failureRate) => {
    expect(simulate(failureRate).rolledBack).toBeLessThanOrEqual(0.01)
  })

  it("catches one that always fails after 3 failures, and one that fails ten times as often after about 6", () => {
    expect(simulate(failing(1, 0.01))).toEqual({ rolledBack: 1, medianFailures: 3 })
    const { rolledBack, medianFailures } = simulate(failing(0.1, 0.01))
    expect(rolledBack).toBeGreaterThan(0.99)
    expect(medianFailures).toBeLessThanOrEqual(7)
  })

  it("mostly misses one that fails twice as often, unless the steps ask for ten times the successes", () => {
    expect(simulate(failing(0.02, 0.01)).rolledBack).toBeLessThan(0.1)
    expect(simulate(failing(0.02, 0.01), 1000, 400).rolledBack).toBeGreaterThan(0.6)
  })
})
