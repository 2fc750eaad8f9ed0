// Runs in a project that has another version of Effect beside Pinwork's, and tries each place where the two meet.
import assert from "node:assert/strict"
import { Context, DateTime, Duration, Effect, Layer, Logger, Option, Redacted, Result, Schema, Stream } from "effect"
import { SqlClient } from "effect/sql"
import { Catalog, Email, Sum, Variant } from "pinwork/domain"
import { EventLog } from "pinwork/events"
import { Database, EmbeddedPostgres, Migrations } from "pinwork/postgres"
import { JobQueue, Maintenance, Outcome, Worker } from "pinwork/queue"
import { Refs } from "pinwork/store"

const Mailbox = Variant.make("Mailbox", { to: Email, copies: Schema.optional(Schema.Array(Email)) })
const Do = Variant.make("Do", { host: Schema.String }).next(
  { act: Schema.String.check(Schema.isMinLength(2)), count: Schema.FiniteFromString },
  ({ host }) => ({ act: host, count: 0 })
)
const Greeting = Context.Service("Greeting")
const seen = {}

const acts = {
  greet: (job) => Effect.map(Greeting, (word) => `${word}, ${Option.getOrThrow(job.config).to}`),
  write: (job) => SqlClient.SqlClient.use((sql) => job.completeWith(Effect.as(sql`SELECT 1`, "written"))),
  refuse: () => Outcome.failForGood("Refused"),
  hang: () =>
    Effect.andThen(
      Effect.addFinalizer(() => Effect.sync(() => (seen.released = true))),
      Effect.never
    )
}
const worker = Worker.layer(
  Do,
  { Do: ({ act }, job) => acts[act](job) },
  { configs: Mailbox, lease: Duration.seconds(5) }
)

const program = Effect.gen(function* () {
  const [refs, queue, log, sql] = yield* Effect.all([Refs, JobQueue, EventLog, SqlClient.SqlClient])
  const after = yield* log.head
  const enqueue = (act, options) => queue.enqueue(Do, { act, count: 1 }, { maxAttempts: 1, ...options })
  const outcome = (act, options) =>
    Effect.flatMap(enqueue(act, options), ({ id }) => queue.awaitResult(id)).pipe(
      Effect.catchTag("JobUnsuccessful", ({ lastError }) => Effect.succeed(lastError))
    )

  yield* refs.rollout(Mailbox, "alerts", { to: Email.make("ops@example.com") })
  seen.greet = yield* outcome("greet", { config: "alerts", runAt: yield* DateTime.now })
  seen.write = yield* outcome("write")
  seen.refuse = yield* outcome("refuse")
  seen.hang = yield* outcome("hang", { timeoutMs: 50 })
  seen.invalid = (yield* Effect.flip(enqueue("x"))).issues.map(({ path }) => path)
  yield* Effect.ignore(sql.withTransaction(Effect.andThen(enqueue("undone"), Effect.fail("Undo"))))
  seen.listed = (yield* queue.list(Do, { limit: 1 })).items.map((job) => Result.getOrThrow(job).payload)
  seen.events = (yield* Stream.runCollect(Stream.take(log.stream({ after, type: "job.*" }), 2))).map(({ type }) => type)
  seen.schema = Catalog.describe(Catalog.make({ jobs: Sum.make(Do) })).jobs[0].versions[1].schema.required
})

const everything = Layer.mergeAll(Refs.layer, JobQueue.layer, EventLog.layer, worker, Maintenance.layer()).pipe(
  Layer.provide([Migrations.layer, Layer.succeed(Greeting, "Hello")]),
  Layer.provideMerge(EmbeddedPostgres.layer({ dataDir: ".other-effect", durable: false })),
  Layer.provide(Logger.layer([Logger.make(() => (seen.logged = true))]))
)

await Effect.runPromise(Effect.provide(program, everything))
assert.deepEqual(seen, {
  greet: "Hello, ops@example.com",
  write: "written",
  refuse: "Refused",
  hang: "Timed out after 50 ms",
  released: true,
  logged: true,
  invalid: ["/payload/data/act"],
  listed: [{ _tag: "Do", act: "hang", count: 1 }],
  events: ["job.enqueued", "job.completed"],
  schema: ["act", "count"]
})

const secret = Database.layer({ url: Redacted.make("postgres://127.0.0.1:1") })
await assert.rejects(Effect.runPromise(Effect.provide(Effect.void, secret)), /another version of Effect/)
