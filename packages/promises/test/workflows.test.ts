import { AsyncLocalStorage } from "node:async_hooks"
import pg from "pg"
import { expect, it, onTestFinished } from "vitest"
import { z } from "zod"
import { fromPg, RetryAfter } from "../src/index.ts"
import { freshQueue, Notify, shared } from "./Harness.ts"

const test = shared()

/** Starts a worker on a queue of its own, and gives the function that enqueues there. */
const working = async (handler) => {
  const queue = freshQueue()
  const worker = await test.pinwork.work(Notify, { Notify: handler }, { queue, maintenance: false })
  onTestFinished(() => worker.stop())
  return async (text, options = {}) => (await test.pinwork.jobs.enqueue(Notify, { text }, { queue, ...options })).id
}

it("a handler gathers, saves steps, sleeps and waits, and no catch or finally sees the job being given back", async () => {
  const { jobs } = test.pinwork
  const seen = []
  const caller = new AsyncLocalStorage()
  const enqueue = await working(async ({ text }, job) => {
    if (text !== "gather") return text
    const parts = await job.step("parts", async () => {
      seen.push("parts")
      return (await Array.fromAsync(job.dependencies)).map(({ result, finishedAt }) => [
        result,
        finishedAt instanceof Date
      ])
    })
    try {
      const beside = caller.run("kept", () => job.step("beside", async () => (seen.push("beside"), caller.getStore())))
      const [, context] = await Promise.all([job.sleep("nap", "1 milli"), beside])
      const approval = await job.waitForSignal("approval", { schema: z.object({ at: z.coerce.date() }) })
      const late = await job.waitForSignal("never", { timeoutMs: 1 })
      return { parts, context, year: approval.at.getUTCFullYear(), timedOut: late === undefined }
    } catch (error) {
      seen.push(error)
    } finally {
      seen.push("finally")
    }
  })

  const id = await enqueue("gather", { after: [await enqueue("a"), await enqueue("b")], maxAttempts: 1 })
  await expect.poll(async () => (await jobs.getDocument(id)).waitingForSignal, { timeout: 10_000 }).toBe("approval")
  expect(await jobs.signal(id, "approval", { at: "2030-06-01" })).toEqual({ outcome: "accepted" })
  expect(await jobs.awaitResult(id)).toEqual({
    parts: [
      ["a", true],
      ["b", true]
    ],
    context: "kept",
    year: 2030,
    timedOut: true
  })
  expect(seen).toEqual(["parts", "beside", "finally"])
  expect((await jobs.steps(id)).at(-1)).toMatchObject({ name: "never", state: "timed-out", deadline: expect.any(Date) })
})

it("a step's own error reaches the handler as it was thrown, and a sleep inside a step fails the job", async () => {
  const thrown = new RangeError("Declined")
  const enqueue = await working(async (_, job) => {
    expect(await job.step("charge", () => Promise.reject(thrown)).catch((error) => error)).toBe(thrown)
    await job.step("outer", async () => {
      await Promise.resolve()
      await job.sleep("inner", 1)
    })
  })
  await expect(test.pinwork.jobs.awaitResult(await enqueue(""))).rejects.toThrow('inside the step "outer"')
})

it("a step's writes commit with it in the user's transaction, once, through a rollback and a retry", async () => {
  const pool = new pg.Pool({ connectionString: test.url })
  onTestFinished(() => pool.end())
  await pool.query("CREATE TABLE charges (attempt integer)")
  const refusals = []
  const enqueue = await working(async (_, job) => {
    const charge = (client) =>
      job.stepIn(
        fromPg(client),
        "charge",
        async () => void (await client.query("INSERT INTO charges VALUES ($1)", [job.attempt]))
      )
    if (job.attempt === 1) refusals.push(await charge(pool).catch((error) => error._tag))
    for (const ending of job.attempt === 1 ? ["ROLLBACK", "COMMIT"] : ["COMMIT"]) {
      const client = await pool.connect()
      await client.query("BEGIN")
      await charge(client)
      await client.query(ending)
      client.release()
    }
    if (job.attempt === 1) throw new RetryAfter({ delayMs: 0, message: "Again" })
  })
  await test.pinwork.jobs.awaitResult(await enqueue(""))
  expect([(await pool.query("SELECT * FROM charges")).rows, refusals]).toEqual([[{ attempt: 1 }], ["NotInTransaction"]])
})

it("a step that waits for the handler's own open transaction ends with the attempt, and so frees the job", async () => {
  const client = new pg.Client(test.url)
  await client.connect()
  onTestFinished(() => client.end())
  const enqueue = await working(async (_, job) => {
    await client.query("BEGIN")
    try {
      await job.stepIn(fromPg(client), "inside", () => 1)
      await job.step("beside", () => 2)
    } finally {
      await client.query("ROLLBACK")
    }
  })
  const id = await enqueue("", { timeoutMs: 300, maxAttempts: 1 })
  await expect(test.pinwork.jobs.awaitResult(id)).rejects.toThrow("Timed out after 300 ms")
})
