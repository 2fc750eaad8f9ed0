import { Effect, Result, Schema } from "effect"
import { describe, expect, it } from "vitest"
import { Sum, Variant } from "../src/index.ts"
import { FaultBudget, Json, Pace } from "../src/internal/index.ts"

const Counts = Variant.make("Counts", { counts: Schema.Array(Schema.Int) })
const validate = (items) => Sum.validate(Counts, { kind: "Counts", data: { counts: Array(items).fill("x") } })
const pathsOf = (result) => Result.merge(result).issues.map(({ path }) => path)

describe("a search for faults", () => {
  it("stops at the first in a document of more than 10,000 values", () => {
    expect(pathsOf(validate(9998))).toHaveLength(9998)
    expect(pathsOf(validate(9999))).toEqual(["/data/counts/0"])
  })

  it("has one budget for many items, and then gives the first of each", () => {
    const budget = new FaultBudget()
    const reports = Array.from({ length: 100 }, () => pathsOf(budget.judge(() => validate(3000))))
    expect(reports[0]).toHaveLength(3000)
    expect(reports.slice(20)).toEqual(Array(80).fill(["/data/counts/0"]))
    expect(pathsOf(validate(2))).toHaveLength(2)
  })
})

it("the quick JSON schema takes exactly what Effect's does", () => {
  const cycle = { items: [] }
  cycle.items.push(cycle, cycle)
  const deep = JSON.parse("[".repeat(500) + "]".repeat(500))
  const odd = [cycle, deep, Object.create(null), new Date(), Array(1), NaN, undefined, 1n, () => {}, null, "", 0, true]
  for (const value of odd.flatMap((value) => [value, [value], { value }])) {
    expect(Schema.is(Json)(value)).toBe(Schema.is(Schema.Json)(value))
  }
})

it("long steps of many callers never follow each other within one turn of the event loop", async () => {
  const order = []
  const step = () => {
    for (const end = performance.now() + 25; performance.now() < end;);
    order.push("step")
    setImmediate(() => order.push("turn"))
  }
  await Effect.runPromise(Effect.all([Pace.map([1, 2], step), Pace.map([1], step), Pace.run(step)], { concurrency: 3 }))
  expect(order.slice(0, 7)).toEqual(["step", "turn", "step", "turn", "step", "turn", "step"])
})
