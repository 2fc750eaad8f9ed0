/** The handlers of the run's workflows. Each step's work notes that it ran, and its result is the id of that note. */
import type { Worker } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { SqlClient } from "effect/sql/SqlClient"
import type { StagedResult } from "./Evidence.ts"

type Job = Worker.RunningJob<unknown>

const decodeId = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ id: Schema.Int })]))

/** Some linger before their result is saved, which is where a fault has to strike to make a step run again. */
const work = (n: number, name: string, { attempt }: Job) =>
  SqlClient.use(
    (sql) => sql`INSERT INTO step_runs (n, name, attempt) VALUES (${n}, ${name}, ${attempt}) RETURNING id`
  ).pipe(
    Effect.tap(n % 3 === 0 ? Effect.sleep("200 millis") : Effect.void),
    Effect.map((rows) => decodeId(rows)[0].id)
  )

/** Saves a step, sleeps, and saves one with its write. Every other job then fails once, to be replayed whole. */
export const Staged = Effect.fnUntraced(function* ({ n }: { readonly n: number }, job: Job) {
  const plain = yield* job.step("plain", work(n, "plain", job))
  yield* job.sleep("nap", "50 millis")
  const booked = yield* job.stepWith("booked", work(n, "booked", job))
  if (n % 2 === 0 && job.attempt === 1) return yield* Effect.fail(new Error("Not at first"))
  return { attempt: job.attempt, build: null, saved: { plain, booked }, signal: null } satisfies StagedResult
})

/** Notes its start, and waits for a signal that races the wait. */
export const Gather = Effect.fnUntraced(function* ({ n }: { readonly n: number }, job: Job) {
  const plain = yield* job.step("plain", work(n, "plain", job))
  const signal = Option.getOrNull(yield* job.waitForSignal("go"))
  return { attempt: job.attempt, build: null, saved: { plain }, signal } satisfies StagedResult
})
