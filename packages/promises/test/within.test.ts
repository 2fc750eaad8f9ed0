import { execFile } from "node:child_process"
import { join } from "node:path"
import { promisify } from "node:util"
import pg from "pg"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { z } from "zod"
import { DatabaseFailed, fromPg, LeaseLost, NotInTransaction, Pinwork, RefMoved, Variant } from "../src/index.ts"
import { freshQueue, Notify, shared, Webhook } from "./Harness.ts"
import { libraries } from "./libraries.ts"

const test = shared()
let outside: pg.Client

beforeAll(async () => {
  // Generating a client needs no engine and no network, and these settings keep Prisma from asking for either.
  const env = { ...process.env, CHECKPOINT_DISABLE: "1", PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }
  const here = import.meta.dirname
  const prisma = join(here, "../node_modules/prisma/build/index.js")
  await promisify(execFile)(process.execPath, [prisma, "generate", "--schema", join(here, "prisma")], { env })
  outside = new pg.Client(test.url)
  await outside.connect()
  await outside.query("CREATE TABLE public.users (full_name text PRIMARY KEY)")
})
afterAll(() => outside.end())

const hasUser = async (name) => (await outside.query("SELECT FROM users WHERE full_name = $1", [name])).rowCount === 1
const textsIn = async (queue) =>
  (await test.pinwork.jobs.list(Notify, { queue })).items.map(({ value }) => value.payload.text).toReversed()
const undo = new Error("Undo")

describe.each(Object.keys(libraries))("%s", (name) => {
  let library
  beforeAll(async () => void (library = await libraries[name](test.url)))
  afterAll(() => library.end())

  it("a job commits with the user's row, and not before", async () => {
    const queue = freshQueue()
    await library.transaction(async ({ tx, addUser }) => {
      await addUser(queue)
      await test.pinwork.within(tx).jobs.enqueue(Notify, { text: "Kept" }, { queue })
      expect(await textsIn(queue)).toEqual([])
    })
    expect([await hasUser(queue), await textsIn(queue)]).toEqual([true, ["Kept"]])
  })

  it("a rollback takes the job with it, and a savepoint only what it holds", async () => {
    const queue = freshQueue()
    const enqueue = (tx, text) => test.pinwork.within(tx).jobs.enqueue(Notify, { text }, { queue })
    const undone = (tx) => enqueue(tx, "Undone").then(() => Promise.reject(undo))
    await expect(library.transaction(({ tx }) => undone(tx))).rejects.toBe(undo)
    await library.transaction(async ({ tx, savepoint }) => {
      await enqueue(tx, "Before")
      await expect(savepoint(undone)).rejects.toBe(undo)
      await savepoint((inner) => enqueue(inner, "Inside"))
    })
    expect(await textsIn(queue)).toEqual(["Before", "Inside"])
  })

  it("a rollout with jobs is all or none, and its failure leaves the transaction usable", async () => {
    const queue = freshQueue()
    const create = (tx, text, expect) =>
      test.pinwork
        .within(tx)
        .rollouts.create(
          { configs: Webhook, jobs: Notify },
          queue,
          { url: `https://example.com/${queue}/${text}` },
          { expect, jobs: [{ payload: { text }, queue }], idempotencyKey: queue + text }
        )
    let made
    await library.transaction(async ({ tx, addUser }) => {
      const [moved, fine] = await Promise.allSettled([create(tx, "Stale", 7), create(tx, "Fresh", 0)])
      expect(moved.reason).toBeInstanceOf(RefMoved)
      made = fine.value
      await addUser(queue)
    })
    expect(await test.pinwork.refs.getDocument(queue)).toMatchObject({ number: 1, createdAt: made.createdAt })
    expect(await test.pinwork.jobs.getDocument(made.jobs[0])).toMatchObject({ config: made.address })
    expect([await hasUser(queue), await textsIn(queue)]).toEqual([true, ["Fresh"]])
    expect(JSON.stringify(await test.pinwork.configs.listDocuments())).not.toContain("Stale")
  })

  it("the library's name mappers and type parsers change nothing stored or returned", async () => {
    const Awkward = Variant.make("Awkward", z.looseObject({}))
    const payload = {
      snake_case: { camelCase: [1.5, null, 2 ** 53 - 1] },
      "?": `$1 %s %L ' " \\ {} :x é 🙂`,
      at: "2030-01-31"
    }
    const options = { queue: freshQueue(), runAt: new Date("2099-01-01T10:00:00.123Z"), key: `${name} ? $2 '\\"{,}%` }
    let seen
    await library.transaction(async ({ tx }) => {
      const { jobs } = test.pinwork.within(tx)
      seen = await jobs.get(Awkward, (await jobs.enqueue(Awkward, payload, options)).id)
    })
    expect(seen).toMatchObject({ ...options, payload })
    expect(await test.pinwork.jobs.get(Awkward, seen.id)).toEqual(seen)
  })

  it("a pool is refused, and nothing is written", async () => {
    const queue = freshQueue()
    const { jobs, refs } = test.pinwork.within(library.pool)
    await expect(jobs.enqueue(Notify, { text: "Loose" }, { queue })).rejects.toBeInstanceOf(NotInTransaction)
    await expect(refs.rollout(Webhook, queue, { url: "https://example.com" })).rejects.toBeInstanceOf(NotInTransaction)
    expect(await textsIn(queue)).toEqual([])
  })

  it("a statement that Postgres refuses rejects with its code and its reason", async () => {
    await using other = await Pinwork.connect({ url: test.url, schema: "other" })
    await outside.query("ALTER TABLE other.applications ADD CONSTRAINT closed CHECK (false) NOT VALID")
    const error = await library.transaction(({ tx }) => other.within(tx).apps.ensure("new")).catch((error) => error)
    await outside.query("ALTER TABLE other.applications DROP CONSTRAINT closed")
    expect(error).toBeInstanceOf(DatabaseFailed)
    expect(error).toMatchObject({ code: "23514", message: expect.stringContaining('check constraint "closed"') })
  })

  it("completeIn completes a job only if the transaction commits, and never without the lease", async () => {
    const { jobs, work } = test.pinwork
    const queue = freshQueue()
    const Quick = Notify.withDefaults({ queue, backoff: { baseMs: 1, maxMs: 1 } })
    const lost = Promise.withResolvers()
    const completing = async ({ text }, job) => {
      const complete = (tx) => job.completeIn(tx, { attempt: job.attempt })
      const undone = (tx) => complete(tx).then(() => Promise.reject(undo))
      await job.log(`Attempt ${job.attempt}`)
      if (text === "Lost") await jobs.cancel(job.id)
      await library
        .transaction(async ({ tx, addUser, savepoint }) => {
          await addUser(`${queue} ${text} ${job.attempt}`)
          if (text === "Lost" || job.attempt === 3) return complete(tx)
          return job.attempt === 1 ? undone(tx) : savepoint(undone).catch(() => {})
        })
        .catch((error) => text === "Lost" && lost.resolve(error))
      return "Not the result"
    }
    await using _worker = await work(Quick, { Notify: completing }, { maintenance: false })

    const { id } = await jobs.enqueue(Quick, { text: "Kept" })
    expect(await jobs.awaitResult(id)).toEqual({ attempt: 3 })
    const notCommitted = { message: expect.stringContaining("did not commit") }
    expect((await jobs.get(Quick, id)).errors).toMatchObject([notCommitted, notCommitted])
    expect([await hasUser(`${queue} Kept 1`), await hasUser(`${queue} Kept 3`)]).toEqual([false, true])
    expect(JSON.stringify(await jobs.logs(id))).toContain("Attempt 2")
    expect(test.logged.filter(({ message }) => message.startsWith(`Job ${id} `))).toHaveLength(2)

    await jobs.enqueue(Quick, { text: "Lost" })
    expect(await lost.promise).toBeInstanceOf(LeaseLost)
    expect(await hasUser(`${queue} Lost 1`)).toBe(false)
  })
})

describe("in any transaction", () => {
  const inTransaction = async (use, end = "COMMIT") => {
    await outside.query("BEGIN")
    return use(test.pinwork.within(fromPg(outside))).finally(() => outside.query(end))
  }

  it("a connection with no transaction open is refused, and so is a call that outlives its transaction", async () => {
    const queue = freshQueue()
    const enqueue = ({ jobs }) => jobs.enqueue(Notify, { text: "Late" }, { queue }).catch((error) => error)
    expect(await enqueue(test.pinwork.within(fromPg(outside)))).toBeInstanceOf(NotInTransaction)
    const [late] = await inTransaction(async (within) => [enqueue(within)])
    expect(await late).toBeInstanceOf(NotInTransaction)
    expect(await textsIn(queue)).toEqual([])
    await expect(test.pinwork.within({}).apps.list()).rejects.toThrow("Expected a transaction from an adapter")
  })

  it("the services answer as they do outside one, and all that they write can be rolled back", async () => {
    const everything = async ({ apps, configs, refs, jobs, schedules, queues, events, consumers }) => {
      const app = { app: "tour" }
      const answers = [await apps.ensure("tour")]
      const note = (answer) => (answers.push(answer), answer)
      const { address } = note(await configs.put(Webhook, { url: "https://example.com/a" }, app))
      note(await refs.rolloutAddress("hook", address, app))
      note(await refs.rollout(Webhook, "hook", { url: "https://example.com/b" }, app))
      note(await configs.diff(address, "hook", app))
      note(await refs.rollback("hook", 1, app))
      note([await refs.get(Webhook, "hook", app), await refs.history("hook", app), await configs.list(Webhook, app)])
      const requests = ["a", "b"].map((key) => ({ payload: { text: key }, key, orderKey: "o", queue: "tour" }))
      const [{ id }] = await jobs.enqueueMany(Notify, requests, app)
      note([(await jobs.cancel(id, app)).state, (await jobs.retry(id, app)).state])
      note((await jobs.list(Notify, app)).items.map(({ value }) => value.payload))
      note(await schedules.put(Notify, "daily", { cron: "@yearly", job: { payload: { text: "Tick" } } }, app))
      note([await schedules.list(app), await schedules.remove("daily", app)])
      note(await queues.configure("tour", { concurrencyPerApp: 2, rate: { limit: 5, perMs: 1000 } }))
      note((await queues.list(app)).items.map(({ name, counts }) => [name, counts]))
      note(await events.append(Notify, { text: "Hello" }, app))
      note((await consumers.put("reader", { position: "0" }, app)).position)
      note([await refs.remove("hook", app), await apps.remove("tour")])
      return JSON.stringify(answers, (key, value) => (key.endsWith("edAt") ? typeof value : value))
    }
    const head = await test.pinwork.events.head()
    const inside = await inTransaction(everything, "ROLLBACK")
    expect(await test.pinwork.events.head()).toBe(head)
    expect(inside).toBe(await everything(test.pinwork))
  })

  it("there are no waits or streams", () => {
    const { jobs, events } = test.pinwork.within(fromPg(outside))
    expect([jobs.awaitResult, events.stream, events.read]).toEqual([undefined, undefined, undefined])
  })

  it("the commit wakes a worker that would not poll for an hour", async () => {
    const [one, other] = [freshQueue(), freshQueue()]
    const options = { queue: [one, other], pollInterval: "1 hour", maintenance: false }
    await using _worker = await test.pinwork.work(Notify, { Notify: ({ text }) => text }, options)
    const { awaitResult, enqueue } = test.pinwork.jobs
    for (const queue of [one, other]) await awaitResult((await enqueue(Notify, { text: "Warm" }, { queue })).id)

    const { id } = await inTransaction(({ jobs }) => jobs.enqueue(Notify, { text: "One" }, { queue: one }))
    expect(await awaitResult(id)).toBe("One")
    const [many] = await inTransaction(({ jobs }) =>
      jobs.enqueueMany(Notify, [{ payload: { text: "Many" }, queue: other }])
    )
    expect(await awaitResult(many.id)).toBe("Many")
  })

  it("a job is not completed by returning when completeIn was given a pool", async () => {
    const queue = freshQueue()
    const careless = (_, job) => job.completeIn(fromPg(outside)).catch(() => "Swallowed")
    await using _worker = await test.pinwork.work(Notify, { Notify: careless }, { queue, maintenance: false })
    const { id } = await test.pinwork.jobs.enqueue(Notify, { text: "Hello" }, { queue, maxAttempts: 1 })
    await expect(test.pinwork.jobs.awaitResult(id)).rejects.toMatchObject({ state: "failed" })
  })
})
