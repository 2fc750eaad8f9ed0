/** The commands that change jobs: one by its id, or all that match. */
import { InvalidRequest, Job } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import type * as Schema from "effect/Schema"
import { app, calling, server } from "../internal/ClientFlags.ts"
import { CommandError } from "../internal/CommandError.ts"
import * as Input from "../internal/Input.ts"
import * as JobFilterFlags from "../internal/JobFilterFlags.ts"
import { count, print } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

const shared = { app, server, json: Input.json }
const jobId = Value.of("ID", Job.JobId)
const id = Input.optionalArgument("id", jobId, "One job")

const filterFlags = (states: ReadonlyArray<Job.State>, flag: typeof Input.explicitFlag) => ({
  state: flag("state", Value.choice(states), "Every job in this state that fits the other flags"),
  ...JobFilterFlags.criteria(flag),
  dryRun: Input.optionalToggle("dry-run", "Count the jobs that match, and change nothing")
})

type Flags = Readonly<Record<string, unknown>>

const payloadOf = <A>(schema: Schema.Schema<A>, flags: Flags): Effect.Effect<A, CommandError | InvalidRequest> =>
  flags["state"] === undefined
    ? Effect.fail(new CommandError({ message: "Give --state, to say which jobs" }))
    : InvalidRequest.validate(schema)(Record.filter(flags, Predicate.isNotUndefined))

const requireNone = (filter: Flags): Effect.Effect<void, CommandError> =>
  Object.values(filter).every((value) => value === undefined || value === false)
    ? Effect.void
    : Effect.fail(new CommandError({ message: "Give a job's id, or --state with the flags that go with it, not both" }))

const printState = (json: boolean) => (job: Job.Job) => print(json, job, () => `Job ${job.id} is ${job.state}`)

const printCount =
  (json: boolean, dryRun: boolean | undefined, done: (jobs: string) => string) =>
  (answer: { readonly count: number }) =>
    print(json, answer, () =>
      dryRun ? `Found ${count(answer.count, "job")}, and changed nothing` : done(count(answer.count, "job"))
    )

/** `pinwork jobs cancel` */
export const cancel = Command.make(
  "cancel",
  { id, filter: filterFlags(Job.CancelFilter.fields.state.literals, Input.explicitFlag), ...shared },
  calling(({ id, filter, app, json }, api) =>
    Effect.gen(function* () {
      if (id !== undefined) {
        yield* requireNone(filter)
        return yield* Effect.flatMap(api.jobs.cancel({ params: { app, id } }), printState(json))
      }
      const answer = yield* api.jobs.cancelMany({
        params: { app },
        payload: yield* payloadOf(Job.CancelFilter, filter)
      })
      yield* printCount(json, filter.dryRun, (jobs) => `Cancelled ${jobs}`)(answer)
    })
  )
).pipe(Command.withDescription("Cancel pending, running or quarantined jobs"))

/** `pinwork jobs retry` */
export const retry = Command.make(
  "retry",
  {
    id,
    filter: filterFlags(Job.RetryableState.literals, Input.flag),
    repin: Input.explicitFlag("repin", JobFilterFlags.config, "Run with this config, in place of the job's own"),
    ...shared
  },
  calling(({ id, filter, repin, app, json }, api) =>
    Effect.gen(function* () {
      if (id !== undefined) {
        // A worker's shell may well have PINWORK_QUEUE set.
        yield* requireNone({ ...filter, queue: undefined })
        const payload = repin === undefined ? {} : { repin }
        return yield* Effect.flatMap(api.jobs.retry({ params: { app, id }, payload }), printState(json))
      }
      const payload = yield* payloadOf(Job.RetryFilter, { ...filter, repin })
      const answer = yield* api.jobs.retryMany({ params: { app }, payload })
      yield* printCount(json, filter.dryRun, (jobs) => `Queued ${jobs} again`)(answer)
    })
  )
).pipe(Command.withDescription("Queue failed, cancelled or quarantined jobs again"))

/** `pinwork jobs delete` */
export const remove = Command.make(
  "delete",
  { filter: filterFlags(Job.DeleteFilter.fields.state.literals, Input.explicitFlag), ...shared },
  calling(({ filter, app, json }, api) =>
    payloadOf(Job.DeleteFilter, filter).pipe(
      Effect.flatMap((payload) => api.jobs.deleteMany({ params: { app }, payload })),
      Effect.flatMap(printCount(json, filter.dryRun, (jobs) => `Erased ${jobs}`))
    )
  )
).pipe(Command.withDescription("Erase finished jobs for good, with their payloads, results, steps and logs"))

/** `pinwork jobs run` */
export const run = Command.make(
  "run",
  { id: Input.argument("id", jobId, "The job"), ...shared },
  calling(({ id, app, json }, api) =>
    Effect.flatMap(api.jobs.run({ params: { app, id } }), (job) => print(json, job, () => `Job ${id} is due now`))
  )
).pipe(Command.withDescription("Make a job that is delayed, or waits for a retry, due now"))
