// The README's program, on DATABASE_URL. It does its job once for each line of input, and prints the result.
import { Effect, Layer, Option, Schedule, Schema, Stream } from "effect"
import { createInterface } from "node:readline"
import { Email, Sum, Variant } from "pinwork/domain"
import { Database, Migrations } from "pinwork/postgres"
import { JobQueue, Outcome, Worker } from "pinwork/queue"
import { Refs } from "pinwork/store"

const Mailbox = Variant.make("Mailbox", { to: Email })
const Webhook = Variant.make("Webhook", { host: Schema.String }).next({ url: Schema.String }, ({ host }) => ({
  url: `https://${host}`
}))
const Channel = Sum.make(Mailbox, Webhook)
const Notify = Variant.make("Notify", { text: Schema.String })

const worker = Worker.layer(
  Notify,
  {
    Notify: Effect.fn(function* ({ text }, job) {
      if (Option.isNone(job.config)) return yield* Outcome.failForGood("No channel is pinned")
      const channel = job.config.value
      return `"${text}" goes to ${channel._tag === "Mailbox" ? channel.to : channel.url}`
    })
  },
  { configs: Channel }
)

const notify = Effect.fn(
  function* (text) {
    const refs = yield* Refs
    const queue = yield* JobQueue
    yield* refs.rollout(Channel, text, { _tag: "Mailbox", to: Email.make("ops@example.com") })
    const job = yield* queue.enqueue(Notify, { text }, { config: text, delayMs: 500 })
    yield* refs.rollout(Channel, text, { _tag: "Webhook", url: "https://example.com/hook" })
    console.log(yield* queue.awaitResult(job.id))
  },
  Effect.retry({ while: (error) => error._tag === "SqlError", schedule: Schedule.spaced("100 millis") })
)

const pinwork = Layer.mergeAll(Refs.layer, JobQueue.layer, worker).pipe(
  Layer.provide(Migrations.layer),
  Layer.provide(Database.layer({ url: process.env.DATABASE_URL }))
)

const lines = createInterface(process.stdin)[Symbol.asyncIterator]()
void Stream.fromAsyncIterable(lines, String).pipe(Stream.runForEach(notify), Effect.provide(pinwork), Effect.runPromise)
