import { once } from "node:events"
import { expect, it } from "vitest"
import { FailForGood, Pinwork, RetryAfter, Snooze, Sum } from "../src/index.ts"
import { freshQueue, Notify, shared, Webhook } from "./Harness.ts"

const test = shared()

it("a handler gets its payload and its pinned config, and what it returns is the result", async () => {
  const { jobs, refs, work } = test.pinwork
  const queue = freshQueue()
  await using _worker = await work(
    Sum.make(Notify),
    { Notify: async ({ text }, job) => [text, job.config?.url ?? "nowhere", job.attempt] },
    { configs: Webhook, queue }
  )
  await refs.rollout(Webhook, "alerts", { url: "https://example.com/hook" })
  const pinned = await jobs.enqueue(Notify, { text: "Pinned" }, { config: "alerts", queue })
  const loose = await jobs.enqueue(Notify, { text: "Loose" }, { queue })
  expect(await jobs.awaitResult(pinned.id)).toEqual(["Pinned", "https://example.com/hook", 1])
  expect(await jobs.awaitResult(loose.id)).toEqual(["Loose", "nowhere", 1])
})

it("what a handler throws decides the job's fate, and an error keeps its stack", async () => {
  const { jobs, work } = test.pinwork
  const queue = freshQueue()
  const thrown = [
    new Snooze({ delayMs: 0 }),
    new RetryAfter({ delayMs: 0, message: "Busy" }),
    new Error("Broken"),
    new FailForGood({ message: "Hopeless" })
  ]
  const Quick = Notify.withDefaults({ queue, backoff: { baseMs: 1, maxMs: 1 } })
  await using _worker = await work(Quick, {
    Notify: () => {
      throw thrown.shift()
    }
  })
  const { id } = await jobs.enqueue(Quick, { text: "Hello" })
  await expect(jobs.awaitResult(id)).rejects.toMatchObject({ _tag: "JobUnsuccessful", state: "failed" })
  expect((await jobs.get(Quick, id)).errors).toMatchObject([
    { attempt: 1, message: "Busy", at: expect.any(Date) },
    { attempt: 2, message: expect.stringMatching(/^Error: Broken\n.*work\.test\.ts/) },
    { attempt: 3, message: "Hopeless" }
  ])
  expect(test.logged).toContainEqual(expect.objectContaining({ level: "warn", message: expect.stringMatching(/Busy/) }))
})

it("a timeout aborts the signal, and fails the attempt whatever the handler then returns", async () => {
  const { jobs, work } = test.pinwork
  const queue = freshQueue()
  let reason
  const Notified = async (_, { signal }) => {
    await once(signal, "abort")
    reason = signal.reason
    return "Late"
  }
  await using _worker = await work(Notify, { Notify: Notified }, { queue })
  const { id } = await jobs.enqueue(Notify, { text: "Hello" }, { queue, timeoutMs: 20, maxAttempts: 1 })
  await expect(jobs.awaitResult(id)).rejects.toMatchObject({ lastError: "Timed out after 20 ms" })
  expect(reason.name).toBe("AbortError")
})

it("closing lets a running handler finish, with the services still at hand", async () => {
  const pinwork = await Pinwork.connect({ url: test.url })
  const queue = freshQueue()
  const [started, closing] = [Promise.withResolvers(), Promise.withResolvers()]
  const Notified = async () => {
    started.resolve()
    await closing.promise
    return (await pinwork.apps.get("default")).name
  }
  await pinwork.work(Notify, { Notify: Notified }, { queue })
  const { id } = await pinwork.jobs.enqueue(Notify, { text: "Hello" }, { queue })
  await started.promise
  const closed = pinwork.close()
  setImmediate(closing.resolve)
  await closed
  expect(await test.pinwork.jobs.get(Notify, id)).toMatchObject({ state: "completed", result: "default" })
})

it("a worker that cannot work does not start", async () => {
  await expect(test.pinwork.work(Notify, {})).rejects.toThrow("no handler for Notify")
  await expect(test.pinwork.work(Notify, { Notify: () => {} }, { concurrency: 0 })).rejects.toThrow("/concurrency")
})
