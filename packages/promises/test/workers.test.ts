import { expect, it } from "vitest"
import { freshQueue, Notify, shared } from "./Harness.ts"

const test = shared()

it("a job leads to the worker that ran it", async () => {
  const { jobs, workers } = test.pinwork
  const queue = freshQueue()
  const worker = await test.pinwork.work(Notify, { Notify: () => {} }, { queue })
  const { id } = await jobs.enqueue(Notify, { text: "Hello" }, { queue })
  await jobs.awaitResult(id)
  expect((await workers.list({ queue })).items).toMatchObject([{ kinds: ["Notify"], startedAt: expect.any(Date) }])
  await worker.stop()
  expect(await workers.get((await jobs.get(Notify, id)).worker)).toMatchObject({ pid: process.pid, state: "stopped" })
})
