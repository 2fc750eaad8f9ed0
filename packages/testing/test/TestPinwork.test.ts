import { RetryAfter, Sum, Variant } from "@pinwork/promises"
import { expect, it } from "vitest"
import { z } from "zod"
import { TestPinwork } from "../src/index.ts"

const SignUp = Variant.make("SignUp", z.object({ name: z.string() }))
const Greet = Variant.make("Greet", z.object({ name: z.string() })).withDefaults({ queue: "mail" })
const Jobs = Sum.make(SignUp, Greet)

it("a test runs async handlers on what is due, sees what they enqueued, and skips the delays", async () => {
  await using pinwork = await TestPinwork.create({ log: () => {} })
  const handlers = {
    SignUp: ({ name }) => pinwork.jobs.enqueue(Greet, { name }),
    Greet: async (_, { attempt }) => {
      if (attempt === 1) throw new RetryAfter({ delayMs: 86_400_000, message: "Busy" })
    }
  }
  await pinwork.jobs.enqueue(SignUp, { name: "ada" })
  expect(await pinwork.runUntilIdle(Jobs, handlers)).toBe(2)
  expect(await pinwork.enqueued(Jobs)).toMatchObject([
    { payload: { _tag: "Greet", name: "ada" }, runAt: expect.any(Date) }
  ])

  await pinwork.skipDelays()
  expect(await pinwork.runUntilIdle(Jobs, handlers)).toBe(1)
  expect(await pinwork.enqueued(Jobs, { state: "completed" })).toHaveLength(2)
})
