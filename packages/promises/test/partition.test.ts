/** Transactions, canaries and operating through promises, for an application in a partition that was added since connecting. */
import { Partitions } from "@pinwork/partitions"
import { Database } from "@pinwork/postgres"
import { Effect, Layer } from "effect"
import pg from "pg"
import { afterAll, beforeAll, expect, it } from "vitest"
import { Conflict, FailForGood, fromPg, InvalidRequest, Pinwork } from "../src/index.ts"
import { freshQueue, Notify, shared, Webhook } from "./Harness.ts"

const test = shared()
const app = "shop"
let pool: pg.Pool

beforeAll(async () => {
  const layer = Layer.provide(Partitions.layer, Database.layer({ url: test.url }))
  await Effect.runPromise(Partitions.use(({ add }) => add(1)).pipe(Effect.provide(layer)))
  await using elsewhere = await Pinwork.connect({ url: test.url })
  await elsewhere.apps.ensure(app, { partition: 1 })
  pool = new pg.Pool({ connectionString: test.url })
  await pool.query("CREATE TABLE written (text text)")
})
afterAll(() => pool.end())

/** Writes a row, and does something more, in a transaction with this ending. */
const transaction = async (ending, text, use) => {
  const client = await pool.connect()
  try {
    await client.query("BEGIN")
    await client.query("INSERT INTO written VALUES ($1)", [text])
    return await use(fromPg(client))
  } finally {
    await client.query(ending)
    client.release()
  }
}

it("a job is enqueued and completed with the user's rows, or not at all", async () => {
  const { jobs, within, work } = test.pinwork
  const queue = freshQueue()
  const enqueue = (ending) =>
    transaction(ending, `enqueue ${ending}`, (tx) => within(tx).jobs.enqueue(Notify, { text: ending }, { app, queue }))
  await enqueue("ROLLBACK")
  const { id } = await enqueue("COMMIT")
  expect((await jobs.list(Notify, { app, queue })).items).toMatchObject([{ value: { id } }])

  const handler = (_, job) =>
    transaction(job.attempt === 1 ? "ROLLBACK" : "COMMIT", `attempt ${job.attempt}`, async (tx) => {
      await job.stepIn(tx, "count", () => job.attempt)
      await job.completeIn(tx, job.attempt)
    })
  await using _ = await work(Notify, { Notify: handler }, { queue, maintenance: false })
  expect(await jobs.awaitResult(id, { app })).toBe(2)
  expect(await jobs.steps(id, { app })).toMatchObject([{ name: "count", value: 2 }])
  const { rows } = await pool.query("SELECT text FROM written ORDER BY text")
  expect(rows).toEqual([{ text: "attempt 2" }, { text: "enqueue COMMIT" }])
})

it("a canary draws jobs and subjects, and its jobs are taken back with the transaction that aborts it", async () => {
  const { canaries, jobs, refs, within } = test.pinwork
  const queue = freshQueue()
  await refs.rollout(Webhook, "alerts", { url: "https://example.com/old" }, { app })
  const start = () =>
    canaries.start(Webhook, "alerts", { url: "https://example.com/new" }, { app, steps: [{ percent: 50 }] })
  const { stable, candidate, deadlineAt } = await start()
  expect(deadlineAt).toBeInstanceOf(Date)
  await expect(start()).rejects.toBeInstanceOf(Conflict)

  const { address } = await refs.get(Webhook, "alerts", { app, subject: "ada" })
  expect(await canaries.report("alerts", [{ subject: "ada", address, ok: true }], { app })).toBe(1)
  await jobs.enqueueMany(Notify, Array(40).fill({ payload: { text: "" }, queue, config: "alerts" }), { app })
  const configs = async () => new Set((await jobs.listDocuments({ app, queue })).items.map(({ config }) => config))

  const abort = (ending) => transaction(ending, "abort", (tx) => within(tx).canaries.abort("alerts", { app }))
  await abort("ROLLBACK")
  expect(await configs()).toEqual(new Set([stable, candidate]))
  await abort("COMMIT")
  expect(await configs()).toEqual(new Set([stable]))
  expect((await canaries.list("alerts", { app })).items).toMatchObject([
    { state: "aborted", endedAt: expect.any(Date) }
  ])
})

it("jobs report progress, and are retried, cancelled and erased by a filter", async () => {
  const { jobs, refs, within, work } = test.pinwork
  const queue = freshQueue()
  const url = "https://example.com/mended"
  await refs.rollout(Webhook, "mended", { url }, { app })
  const { id } = await jobs.enqueue(Notify, { text: "Now" }, { app, queue, group: "ada" })
  await jobs.enqueue(Notify, { text: "Later" }, { app, queue, delayMs: 3_600_000 })
  const handler = async (_, job) => {
    await Promise.all([job.progress({ done: job.attempt }), job.log("Trying")])
    if (job.config === undefined) throw new FailForGood({ message: "No config" })
    return job.config.url
  }
  await using _ = await work(Notify, { Notify: handler }, { queue, configs: Webhook, maintenance: false })
  await expect(jobs.awaitResult(id, { app })).rejects.toThrow("No config")

  const failed = { state: "failed", queue, createdAfter: new Date(0) }
  await expect(jobs.retryMany({ ...failed, group: undefined }, { app })).rejects.toBeInstanceOf(InvalidRequest)
  expect(await jobs.retryMany({ ...failed, group: "ada", repin: "mended" }, { app })).toBe(1)
  expect(await jobs.awaitResult(id, { app })).toBe(url)
  expect((await jobs.get(Notify, id, { app })).progress).toEqual({ done: 2 })
  expect(await jobs.logs(id, { app })).toMatchObject([1, 2].map((attempt) => ({ attempt, at: expect.any(Date) })))

  const cancel = (tx) => within(tx).jobs.cancelMany({ state: "pending", data: { text: "Later" } }, { app })
  for (const ending of ["ROLLBACK", "COMMIT"]) expect(await transaction(ending, "cancel", cancel)).toBe(1)
  expect(await jobs.deleteMany({ state: "cancelled", queue }, { app })).toBe(1)
  expect((await jobs.listDocuments({ app, queue })).items).toMatchObject([{ id }])
})
