/** What each worker process runs. Every result says which attempt gave it, and which config that attempt saw. */
import type { Event } from "@pinwork/domain"
import { Consumers } from "@pinwork/events"
import { Partitions } from "@pinwork/partitions"
import { Outcome, Worker } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Schedule from "effect/Schedule"
import { SqlClient } from "effect/sql/SqlClient"
import { brokenBuilds, crashCode, leaseMs, Release, Worked } from "./catalog.ts"
import type { JobResult } from "./Evidence.ts"
import { Gather, Staged } from "./workflowHandlers.ts"

type Job = Worker.RunningJob<typeof Release.Type>

const resultOf = ({ attempt, config }: Job): JobResult => ({ attempt, build: Option.getOrNull(config)?.build ?? null })

/** Holds the event loop as computing would, but leaves the processor to the rest of the run. */
const block = (ms: number) => Effect.sync(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms))

const worker = Worker.layer(
  Worked,
  {
    Quick: (_, job) => Effect.succeed(resultOf(job)),
    // A later attempt outlasts a freeze, so the frozen worker wakes to find its job in other hands.
    Slow: (_, job) => Effect.as(Effect.sleep(job.attempt === 1 ? "1 second" : "3 seconds"), resultOf(job)),
    Flaky: (_, job) => (job.attempt === 1 ? Effect.fail(new Error("Not at first")) : Effect.succeed(resultOf(job))),
    Tried: (_, job) =>
      (resultOf(job).build ?? 0) >= brokenBuilds
        ? Effect.fail(new Error("A broken build"))
        : Effect.succeed(resultOf(job)),
    Staged,
    Gather,
    Doomed: () => Outcome.failForGood("Never"),
    Blocking: (_, job) => Effect.as(block(2.5 * leaseMs), resultOf(job)),
    Crashing: () =>
      Effect.delay(
        Effect.sync(() => process.exit(crashCode)),
        "300 millis"
      ),
    Bystander: (_, job) => Effect.as(Effect.sleep("1 second"), resultOf(job)),
    // Some linger between their write and its commit, which is where a fault would have to strike to split the two.
    Booked: ({ n }, job) =>
      SqlClient.use((sql) => sql`INSERT INTO bookings (n, attempt) VALUES (${n}, ${job.attempt})`).pipe(
        Effect.andThen(n % 10 === 0 ? Effect.sleep("300 millis") : Effect.void),
        Effect.as(resultOf(job)),
        job.completeWith
      )
  },
  { configs: Release }
)

/** All three workers run a copy of one consumer for each log. */
const projection = Effect.gen(function* () {
  const sql = yield* SqlClient
  const consumers = yield* Consumers
  const patiently = Effect.retry(Schedule.spaced("200 millis"))
  for (const { number: partition } of yield* patiently((yield* Partitions).list)) {
    const project = (events: ReadonlyArray<Event.Event>) =>
      sql`INSERT INTO projection (partition, positions) VALUES (${partition}, ${events.map(({ id }) => id)})`
    yield* consumers.run("projection", project, { partition }).pipe(patiently, Effect.forkScoped)
  }
})

export default Layer.merge(worker, Layer.effectDiscard(projection))
