import { describe, expect, it } from "vitest"
import { describeError } from "../src/internal/index.ts"

const coded = (message, code) => Object.assign(new Error(message), { code })

describe("what was thrown is put into words", () => {
  const refused = ["::1", "127.0.0.1"].map((host) => coded(`connect ECONNREFUSED ${host}:1`, "ECONNREFUSED"))
  const circle = new Error("a", { cause: new Error("b") })
  circle.cause.cause = circle

  it.each([
    [
      new TypeError("fetch failed", { cause: new AggregateError(refused) }),
      "TypeError: fetch failed; caused by AggregateError " +
        "[Error: connect ECONNREFUSED ::1:1 | Error: connect ECONNREFUSED 127.0.0.1:1]"
    ],
    [
      new AggregateError([new Error("a", { cause: coded("other side closed", "UND_ERR_SOCKET") }), "b"], "All failed"),
      "AggregateError: All failed [Error: a; caused by Error: other side closed (UND_ERR_SOCKET) | b]"
    ],
    [coded("Unavailable", 14), "Error: Unavailable (14)"],
    [new Error("a", { cause: { code: "E1" } }), 'Error: a; caused by {"code":"E1"}'],
    [
      Object.assign(new Error(), { name: "SuppressedError", suppressed: new Error("work"), error: new Error("close") }),
      "SuppressedError [Error: work | Error: close]"
    ],
    [circle, "Error: a; caused by Error: b"]
  ])("%s", (error, words) => expect(describeError(error)).toBe(words))

  it("up to a limit, however many errors it holds", () => {
    expect(describeError(new AggregateError(Array(5000).fill("x")))).toMatch(/^AggregateError \[(x \| ){19}4981 more]$/)
    const endless = new AggregateError([])
    endless.errors.push(endless, endless)
    expect(describeError(endless).length).toBeLessThan(1000)
  })
})
