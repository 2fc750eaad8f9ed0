import * as Events from "@pinwork/events"
import * as Queue from "@pinwork/queue"
import * as Store from "@pinwork/store"
import { Context, DateTime, Effect, Layer, Schema } from "effect"
import { Database } from "@pinwork/postgres"
import { expect, it } from "vitest"
import {
  Closed,
  DatabaseFailed,
  decodeEvent,
  isEvent,
  JobUnfinished,
  NotFound,
  Pinwork,
  Timestamp,
  Variant
} from "../src/index.ts"
import * as Backend from "../src/internal/backend.ts"
import { offers } from "../src/services/index.ts"
import { freshQueue, Notify, shared, Webhook } from "./Harness.ts"

const test = shared()

// These serve the HTTP API and the command, or are parts of other services.
const notOffered = ["Idempotency", "Leases", "Manifests"]

it("every service, and every method of one, is either offered or left out on purpose", async () => {
  const offered = Object.values(offers).map(({ service }) => service)
  const others = Object.entries({ ...Events, ...Store, ...Queue }).filter(
    ([, value]) => Context.isKey(value) && "layer" in value && !offered.includes(value)
  )
  expect(others.map(([name]) => name).toSorted()).toEqual(notOffered)

  const layer = Layer.provide(Backend.services, Database.layer({ url: test.url }))
  const built = await Effect.runPromise(Effect.scoped(Layer.build(layer)))
  for (const [name, { service, ways }] of Object.entries(offers)) {
    expect(Object.keys(Context.get(built, service)).toSorted()).toEqual(Object.keys(ways).toSorted())
    expect(Object.keys(test.pinwork[name])).toEqual(Object.keys(ways).filter((key) => ways[key].kind !== "left out"))
  }
})

it("times go in and come out as dates, and a user's own values are left as they are", async () => {
  const { jobs, refs, configs } = test.pinwork
  const Stamped = Variant.make("Stamped", { runAt: Schema.DateFromString, at: Timestamp })
  const runAt = new Date("2099-01-01T10:00:00.000Z")
  const payload = { runAt, at: DateTime.makeUnsafe(0) }

  const { id } = await jobs.enqueue(Stamped, payload, { runAt })
  const [other] = await jobs.enqueueMany(Stamped, [{ payload, runAt }])
  for (const job of [await jobs.get(Stamped, id), await jobs.get(Stamped, other.id)]) {
    expect(job).toMatchObject({ runAt, createdAt: expect.any(Date), finishedAt: null, payload })
    expect(DateTime.isDateTime(job.payload.at)).toBe(true)
  }

  const { address, createdAt } = await refs.rollout(Stamped, "stamped", payload)
  expect(createdAt).toBeInstanceOf(Date)
  expect(await configs.get(Stamped, address)).toEqual({ _tag: "Stamped", ...payload })
  await expect(jobs.enqueue(Stamped, payload, { runAt: new Date("never") })).rejects.toMatchObject({
    issues: [{ path: "/runAt" }]
  })
})

it("a row that does not decode is not ok, and its neighbours are", async () => {
  const { jobs } = test.pinwork
  const queue = freshQueue()
  await jobs.enqueue(Notify, { text: "Hello" }, { queue })
  await jobs.enqueue(Webhook, { url: "https://example.com" }, { queue })
  expect((await jobs.list(Notify, { queue })).items).toEqual([
    { ok: false, error: expect.objectContaining({ _tag: "RowDecodeError" }) },
    {
      ok: true,
      value: expect.objectContaining({ payload: { _tag: "Notify", text: "Hello" }, runAt: expect.any(Date) })
    }
  ])
})

it("a promise rejects with Pinwork's own error", async () => {
  await expect(test.pinwork.refs.get(Webhook, "nowhere")).rejects.toBeInstanceOf(NotFound)
  await expect(test.pinwork.jobs.enqueue(Notify, { text: 1 })).rejects.toMatchObject({
    _tag: "InvalidDocument",
    issues: [{ path: "/payload/data/text" }]
  })
  await expect(test.pinwork.jobs.enqueue(undefined, {})).rejects.toBeInstanceOf(TypeError)

  const url = new URL(test.url)
  url.searchParams.set("options", "-cdefault_transaction_read_only=on")
  await using readOnly = await Pinwork.connect({ url: url.href, migrate: false, log: () => {} })
  const error = await readOnly.apps.ensure("late").catch((error) => error)
  expect(error).toBeInstanceOf(DatabaseFailed)
  expect(error).toMatchObject({ code: "25006", message: expect.stringContaining("read-only") })
})

it("a stream is an async iterable", async () => {
  const { events } = test.pinwork
  const after = await events.head()
  await events.append(Notify, { text: "Hello" })
  for await (const event of events.stream({ after })) {
    expect(event).toMatchObject({ type: "custom.Notify", time: expect.any(Date) })
    expect(isEvent(event, "job.failed")).toBe(false)
    expect(decodeEvent(Notify, event)).toEqual({ ok: true, value: { _tag: "Notify", text: "Hello" } })
    expect(decodeEvent(Webhook, event)).toMatchObject({ ok: false, error: { _tag: "UnknownKind" } })
    break
  }
  for await (const page of await events.follow({ after })) {
    expect(page.items).toHaveLength(1)
    break
  }
  await expect(Array.fromAsync(events.stream({ app: "nowhere" }))).rejects.toBeInstanceOf(NotFound)
})

it("a wait for a result gives up when its time is up", async () => {
  const { id } = await test.pinwork.jobs.enqueue(Notify, { text: "Hello" }, { queue: freshQueue() })
  const error = await test.pinwork.jobs.awaitResult(id, { timeoutMs: 20 }).catch((error) => error)
  expect(error).toBeInstanceOf(JobUnfinished)
  expect(error).toMatchObject({ id, state: "pending", timeoutMs: 20 })
  await test.pinwork.jobs.cancel(id)
  await expect(test.pinwork.jobs.awaitResult(id, { timeoutMs: 0 })).rejects.toMatchObject({ _tag: "JobUnsuccessful" })
})

it("closing lets writes finish, ends waits and streams, and refuses what comes later", async () => {
  const pinwork = await Pinwork.connect({ url: test.url })
  const queue = freshQueue()
  const { id } = await pinwork.jobs.enqueue(Notify, { text: "First" }, { queue })
  const pages = (await pinwork.events.follow({ after: "now", type: "none" }))[Symbol.asyncIterator]()
  await pages.next()
  const streaming = Array.fromAsync({ [Symbol.asyncIterator]: () => pages })
  const waiting = pinwork.jobs.awaitResult(id).catch((error) => error)
  const writing = pinwork.jobs.enqueue(Notify, { text: "Second" }, { queue })

  await Promise.all([pinwork.close(), pinwork.close()])
  expect((await test.pinwork.jobs.get(Notify, (await writing).id)).payload.text).toBe("Second")
  expect(await waiting).toBeInstanceOf(Closed)
  expect((await streaming).flatMap(({ items }) => items)).toEqual([])
  await expect(pinwork.jobs.get(Notify, id)).rejects.toBeInstanceOf(Closed)
  await expect(pinwork.work(Notify, { Notify: () => {} })).rejects.toBeInstanceOf(Closed)
})

it("connecting names what is wrong, and migrates only when it may", async () => {
  await expect(Pinwork.connect({ url: undefined })).rejects.toThrow('give exactly one of "url" and "dataDir"')
  const elsewhere = { url: test.url, schema: "elsewhere" }
  await expect(Pinwork.connect({ ...elsewhere, migrate: false })).rejects.toThrow('Run "pinwork migrate"')
  await (await Pinwork.connect(elsewhere)).close()
  await using pinwork = await Pinwork.connect({ ...elsewhere, migrate: false })
  expect(await pinwork.events.head()).toBe("0")
})
