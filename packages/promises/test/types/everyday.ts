// What a program does every day. It must compile, and no name in it may show an Effect type when hovered.
import type { PoolClient } from "pg"
import { z } from "zod"
import {
  decodeEvent,
  isEvent,
  fromPg,
  type Handlers,
  JobUnsuccessful,
  NotFound,
  Pinwork,
  Snooze,
  Sum,
  Variant
} from "../../src/index.ts"

export const Webhook = Variant.make("Webhook", z.object({ url: z.url() }))
export const Notify = Variant.make("Notify", z.object({ text: z.string(), times: z.number().default(1) }))
export const Reindex = Variant.make("Reindex").withDefaults({ queue: "slow" })
export const Jobs = Sum.make(Notify, Reindex)
export declare const client: PoolClient

export const pinwork = await Pinwork.connect({ url: "postgres://", wait: "30 seconds", log: (entry) => entry.message })

const handlers: Handlers<typeof Jobs, typeof Webhook> = {
  Notify: async ({ text, times }, job) => {
    if (job.config === undefined) throw new Snooze({ delayMs: job.attempt })
    await fetch(job.config.url, { method: "POST", body: text.repeat(times), signal: job.signal })
    await job.completeIn(fromPg(client), { id: job.id, address: job.configAddress })
  },
  Reindex: (_, job) => job.maxAttempts
}
const worker = await pinwork.work(Jobs, handlers, {
  configs: Webhook,
  lease: 5000,
  maintenance: { jobRetention: "90 days" }
})
await pinwork.work(Notify, { Notify: (payload, job) => [payload.text, job.config?.kind] })

const rollout = await pinwork.refs.rollout(Webhook, "alerts", { url: "https://example.com" }, { expect: 0 })
const current = await pinwork.refs.get(Webhook, rollout.ref)
const within = pinwork.within(fromPg(client))
const receipt = await within.jobs.enqueue(Notify, { text: current.value.url }, { runAt: rollout.createdAt })
await pinwork.jobs.enqueueMany(Jobs, [{ payload: { _tag: "Reindex" }, runAt: new Date(), after: [receipt.id] }])
await pinwork.rollouts.create(
  { configs: Webhook, jobs: Notify },
  "alerts",
  { url: "" },
  { jobs: [{ payload: { text: "" } }] }
)
await pinwork.schedules.put(Jobs, "nightly", { cron: "@daily", job: { payload: { _tag: "Reindex" } } })
await pinwork.queues.configure("slow", { concurrency: 2 })

try {
  const result = await pinwork.jobs.awaitResult(receipt.id, { timeoutMs: 10_000 })
  const job = await pinwork.jobs.get(Notify, receipt.id)
  console.log(result, job.payload.times.toFixed(), job.finishedAt?.getTime(), job.errors[0]?.at.getTime())
} catch (error) {
  if (error instanceof JobUnsuccessful) console.log(error.lastError, error.state)
  if (error instanceof NotFound) console.log(error.resource, error.message)
}

const page = await pinwork.jobs.list(Jobs, { state: "failed" })
for (const row of page.items) if (row.ok) await pinwork.jobs.retry(row.value.id)
const cancelled = await pinwork.jobs.cancel("1")

const after = await pinwork.events.head()
for await (const event of pinwork.events.stream({ after, app: cancelled.app })) {
  if (isEvent(event, "job.failed")) console.log(event.data.attempt, event.time.getTime())
  const own = decodeEvent(Notify, event)
  if (own.ok) console.log(own.value.text)
  await within.consumers.put("audit", { position: event.id })
}

await worker.stop()
await pinwork.close()
