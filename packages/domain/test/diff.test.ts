import { JsonPatch } from "effect"
import { describe, expect, it } from "vitest"
import { diff } from "../src/internal/diff.ts"

const numbers = (from) => Array.from({ length: 30_000 }, (_, index) => (from + index) % 10)

describe("a diff", () => {
  const small = [null, 1, "a", [], [1, 2, 3], [1, [2]], {}, { a: 1, "b/~": [1] }, { a: 2, c: null }]
  const values = [...small, JSON.parse('{"__proto__":1}'), { constructor: {} }, ...small.map((a) => ({ a, b: [a] }))]

  it("names each change of a small patch", () => {
    for (const from of values) for (const to of values) expect(diff(from, to)).toEqual(JsonPatch.get(from, to))
  })

  it("replaces an array whose changes would be larger than it, and still names the changes beside it", () => {
    const key = "k".repeat(30_000)
    const [from, to] = [0, 1].map((n) => ({ a: n, [key]: numbers(n), same: numbers(0) }))
    expect(diff(from, to)).toEqual([
      { op: "replace", path: "/a", value: 1 },
      { op: "replace", path: `/${key}`, value: numbers(1) }
    ])
  })

  it("is never much larger than the new value, however the changes are spread", () => {
    const nested = (n) => ({ ["k".repeat(5000)]: numbers(n).map((value) => ({ value: [value] })) })
    for (const [from, to] of [
      [nested(0), nested(1)],
      [nested(0), { ["k".repeat(5000)]: [] }],
      [[], numbers(0)]
    ]) {
      const patch = diff(from, to)
      expect(JSON.stringify(patch).length).toBeLessThan(JSON.stringify(to).length + 16 * 1024)
      expect(JsonPatch.apply(patch, from)).toEqual(to)
    }
  })
})
