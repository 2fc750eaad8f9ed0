import { afterEach, beforeEach, expect, it, vi } from "vitest"
import { SettlementBuffer } from "../src/internal/settle/SettlementBuffer.ts"

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const afterFullClaim = () => {
  const buffer = new SettlementBuffer()
  const written = []
  buffer.claimed(true)
  for (const job of [1, 2]) buffer.add(() => written.push(job))
  return { buffer, written }
}

it("a busy worker's outcomes are written together, though no other claim follows", () => {
  const { written } = afterFullClaim()
  expect(written).toEqual([])
  vi.runAllTimers()
  expect(written).toEqual([1, 2])
})

it("after a claim that comes back short no outcome waits", () => {
  const { buffer, written } = afterFullClaim()
  buffer.claimed(false)
  buffer.add(() => written.push(3))
  expect(written).toEqual([1, 2, 3])
  expect(vi.getTimerCount()).toBe(0)
})
