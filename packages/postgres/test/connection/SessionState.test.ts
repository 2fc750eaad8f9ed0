import { expect, it } from "vitest"
import { encode, strings } from "../../src/internal/connection/messages.ts"
import { SessionState } from "../../src/internal/connection/SessionState.ts"

const refusal = encode("E", strings("SERROR", "C25006", "Mcannot execute INSERT", ""))
const ready = (status) => encode("Z", Buffer.from(status))
const standby = encode("S", strings("in_hot_standby", "on"))

it.each([
  ["a refusal outside a transaction", [refusal, ready("I")], true],
  ["a refusal in a read-only transaction", [refusal, ready("E"), ready("I")], false],
  ["a refusal in a transaction on a standby", [standby, refusal, ready("E")], true],
  ["a row that holds the bytes of a refusal", [encode("D", refusal, ready("I")), ready("I")], false]
])("%s is told apart, however its bytes are split", (_, messages, refusedWrite) => {
  const bytes = Buffer.concat(messages)
  for (let size = 1; size <= bytes.length; size++) {
    const state = new SessionState(new Map())
    for (let start = 0; start < bytes.length; start += size) state.follow(bytes.subarray(start, start + size))
    expect(state.refusedWrite).toBe(refusedWrite)
  }
})
