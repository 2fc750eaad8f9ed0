/** Saves steps and reads them back, for workers in this process and remote ones alike. */
import { type Conflict, LeaseLost, type TooLarge } from "@pinwork/domain"
import { Batcher, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { compiledDecoder } from "../../compiled.ts"
import type { LeaseRef } from "../../run/LeaseRef.ts"
import type { Settlement } from "../../settle/Settlement.ts"
import { noRoom, refuse } from "./values.ts"

/** A step's result, as JSON text. */
export interface StepToSave {
  readonly ref: LeaseRef
  readonly name: string
  readonly text: string
  readonly durationMs: number
}

/** Saves a step, and gives null; or else the text that was saved under its name before, which stays. */
export type SaveStep = (step: StepToSave) => Effect.Effect<string | null, LeaseLost | Conflict | TooLarge | SqlError>

/** What a job has saved, as JSON text by name. A sleep is a step with null, and a wait that ran out has no text. */
export interface SavedSteps {
  readonly steps: ReadonlyMap<string, string>
  readonly signals: ReadonlyMap<string, string | null>
}

const SaveAnswer = Schema.Struct({
  outcome: Schema.Literals(["saved", "kept", "lost", ...noRoom]),
  kept: Schema.NullOr(Schema.String),
  bytes: Schema.NullOr(Schema.Number)
})
const decodeAnswers = compiledDecoder(Schema.Array(SaveAnswer))

const decodeSaved = compiledDecoder(
  Schema.Array(
    Schema.Struct({
      place: Schema.Number,
      is_signal: Schema.Boolean,
      name: Schema.String,
      value: Schema.NullOr(Schema.String)
    })
  )
)

const leasesOf = (sql: SqlClient, items: ReadonlyArray<{ readonly ref: LeaseRef }>) =>
  sql`${items.map(({ ref }) => ref.appId)}, ${items.map(({ ref }) => ref.id)}, ${items.map(({ ref }) => ref.lease)}`

/** Makes `save`. Concurrent calls share a statement, and one in a transaction joins that. */
export const makeSaveStep = Effect.gen(function* () {
  const sql = yield* ownSql
  const share = yield* Batcher.make({
    run: (steps: ReadonlyArray<StepToSave>, execute) =>
      execute(sql`
        SELECT * FROM pinwork.save_steps(
          ${leasesOf(sql, steps)}, ${steps.map(({ name }) => name)}, ${steps.map(({ text }) => text)},
          ${steps.map(({ durationMs }) => durationMs)}
        )`).pipe(Effect.map(decodeAnswers)),
    weigh: ({ text }) => text.length
  })

  const save: SaveStep = Effect.fnUntraced(function* (step) {
    const { outcome, kept, bytes } = yield* share(step)
    if (outcome === "saved" || outcome === "kept") return kept
    return yield* outcome === "lost" ? new LeaseLost() : refuse(outcome, bytes)
  })
  return save
})

/** Makes the function that reads what a job has saved. It follows the claim, whose own snapshot could miss a step. */
export const makeResume = Effect.flatMap(ownSql, (sql) =>
  Batcher.make({
    run: (jobs: ReadonlyArray<{ readonly ref: LeaseRef; readonly weight: number }>, execute) =>
      Effect.map(
        execute(sql`SELECT * FROM pinwork.resume_jobs(${leasesOf(sql, jobs)})`),
        (rows): ReadonlyArray<SavedSteps> => {
          const saved = jobs.map(() => ({
            steps: new Map<string, string>(),
            signals: new Map<string, string | null>()
          }))
          for (const { place, is_signal, name, value } of decodeSaved(rows)) {
            if (is_signal) saved[place - 1]?.signals.set(name, value)
            else saved[place - 1]?.steps.set(name, value ?? "null")
          }
          return saved
        }
      ),
    weigh: ({ weight }) => weight
  })
)

/** The settlement that begins a sleep, or a wait for a signal. `pinwork.begin_waits` reads it. */
export const suspended = (what: "sleep" | "signal", name: string, delayMs: number | undefined): Settlement => ({
  outcome: "snooze",
  delayMs: delayMs ?? 0,
  result: JSON.stringify({ name, signal: what === "signal", timed: delayMs !== undefined })
})
