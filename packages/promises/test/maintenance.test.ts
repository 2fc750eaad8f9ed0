import pg from "pg"
import { expect, it, vi } from "vitest"
import { Sum } from "../src/index.ts"
import { Notify, shared } from "./Harness.ts"

const test = shared()
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 })

it("a worker prunes, but its defaults never cut short a retention that was chosen elsewhere", async () => {
  const { jobs, work, events } = test.pinwork
  const db = new pg.Pool({ connectionString: test.url })
  await using _db = { [Symbol.asyncDispose]: () => db.end() }
  const cancelled = async (days) => {
    const { id } = await jobs.cancel((await jobs.enqueue(Notify, { text: `${days}` })).id)
    await db.query("UPDATE pinwork.finished_jobs SET finished_at = now() - $1::interval WHERE id = $2", [
      `${days} days`,
      id
    ])
  }
  const left = async () => (await jobs.list(Notify)).items.map(({ value }) => value.payload.text)
  const maintain = async (maintenance, check) => {
    await using _worker = await work(Sum.make(), {}, { maintenance })
    await eventually(check)
  }

  await cancelled(8)
  await maintain(true, async () => expect(await left()).toEqual([]))

  await maintain({ jobRetention: "90 days", eventRetention: Infinity }, async () =>
    expect((await db.query("SELECT FROM pinwork.chosen_retentions")).rowCount).toBe(2)
  )
  for (const days of [89, 91]) await cancelled(days)
  await db.query("UPDATE pinwork.event_batches SET created_at = now() - interval '1 year'")
  const logged = (await events.read()).items.length
  await maintain(true, async () => expect(await left()).toEqual(["89"]))
  expect((await events.read()).items).toHaveLength(logged)

  await maintain({ jobRetention: "7 days" }, async () => expect(await left()).toEqual([]))
  await expect(work(Sum.make(), {}, { maintenance: { jobRetention: Number.NaN } })).rejects.toThrow("length of time")
})

it("a worker fires schedules", async () => {
  const { schedules, work } = test.pinwork
  await schedules.put(Notify, "often", { cron: "* * * * * *", job: { payload: { text: "Tick" } } })
  const ticked = Promise.withResolvers()
  await using _worker = await work(Notify, { Notify: ({ text }) => ticked.resolve(text) })
  expect(await ticked.promise).toBe("Tick")
})
