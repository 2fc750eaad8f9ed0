import { TestDatabase } from "@pinwork/postgres/testing"
import { ManagedRuntime } from "effect"
import { afterAll, beforeAll } from "vitest"
import { z } from "zod"
import { Pinwork, Variant } from "../src/index.ts"

export const Webhook = Variant.make("Webhook", z.object({ url: z.url() }))
export const Notify = Variant.make("Notify", z.object({ text: z.string() }))

/** One database and one `Pinwork` for all the tests of a file. */
export const shared = (options = {}) => {
  const runtime = ManagedRuntime.make(TestDatabase.layer)
  const state = { url: "", pinwork: undefined as unknown as Pinwork, logged: [] }
  beforeAll(async () => {
    state.url = (await runtime.runPromise(TestDatabase)).url
    state.pinwork = await Pinwork.connect({ url: state.url, log: (entry) => state.logged.push(entry), ...options })
  })
  afterAll(async () => {
    await state.pinwork.close()
    await runtime.dispose()
  })
  return state
}

let queues = 0

/** A queue that no other test uses. */
export const freshQueue = () => `queue-${++queues}`
