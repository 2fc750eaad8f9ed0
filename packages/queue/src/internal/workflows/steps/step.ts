/** Runs one step of a handler, or passes over it. */
import { LeaseLost, Workflow } from "@pinwork/domain"
import type { Transaction } from "@pinwork/postgres"
import { Foreign, inRealTime, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schedule from "effect/Schedule"
import { isSqlError, type SqlError } from "effect/sql/SqlError"
import { type Attempt, leaseLost, stop } from "../../run/Attempts.ts"
import type { StepSchema } from "../WorkflowMethods.ts"
import { decode, encode, unsavable } from "./codec.ts"
import type { Replay } from "./Replay.ts"
import { makeSaveStep, type StepToSave } from "./stepRows.ts"

/** Runs an effect in a transaction. */
export type Transact = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | SqlError, R>

/** A step's schema, and where it is saved: in a transaction of its `own`, in another library's, or wherever it runs. */
export interface StepOptions {
  readonly schema?: StepSchema | undefined
  readonly transaction?: Transaction | "own"
}

/** Reading and saving steps are safe to repeat, and worth half a minute: to give up is to do a step's work again. */
export const throughOutages = <A, E>(effect: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.catchIf(effect, isSqlError, () =>
    inRealTime(Effect.retry(effect, { while: isSqlError, schedule: Schedule.spaced("500 millis"), times: 60 }))
  )

/** Fails soon after the attempt has been stopped. Stopping an `async` handler does not interrupt the calls that it has made. */
const untilStopped = (attempt: Attempt): Effect.Effect<never, LeaseLost> =>
  Effect.suspend(() => (attempt.stoppedWith === undefined ? Effect.void : new LeaseLost())).pipe(
    Effect.delay("500 millis"),
    Effect.forever,
    inRealTime
  )

/** Makes the function behind `job.step` and its kin. */
export const makeStep = Effect.fnUntraced(function* (transact: Transact) {
  const sql = yield* ownSql
  const saveStep = yield* makeSaveStep

  const saveOnce = Effect.fnUntraced(function* (step: StepToSave) {
    if ((yield* saveStep(step)) === null) return null
    // Its writes were made before, and must not commit again.
    const message = `The step ${JSON.stringify(step.name)} is saved already. Is its name used twice?`
    return yield* new Workflow.InvalidStep({ message })
  })

  return Effect.fnUntraced(function* <E, R>(
    replay: Replay,
    name: string,
    work: Effect.Effect<unknown, E, R>,
    { schema, transaction }: StepOptions
  ) {
    yield* replay.enter(name)
    const what = `The result of the step ${JSON.stringify(name)}`
    const saved = replay.saved.steps.get(name)
    if (saved !== undefined) return yield* decode(what, saved, schema)

    const foreign = transaction === "own" ? undefined : transaction
    const mayRollBack = foreign !== undefined || Option.isSome(yield* Effect.serviceOption(sql.transactionService))
    const save = (step: StepToSave) => {
      replay.hasJoined ||= foreign !== undefined
      if (foreign !== undefined) return Foreign.join(sql, foreign, saveOnce(step))
      if (mayRollBack || transaction === "own") return saveOnce(step)
      const saving = throughOutages(saveStep(step))
      // The handler may be keeping that transaction open until this returns, and then nothing else could free the job.
      return replay.hasJoined ? Effect.raceFirst(saving, untilStopped(replay.attempt)) : saving
    }

    const firstRun = Effect.gen(function* () {
      // A pool that is taken for a transaction is refused before the work has written through it.
      if (foreign !== undefined) yield* Foreign.join(sql, foreign, sql`SELECT 1 AS probe`)
      const began = performance.now()
      const text = yield* encode(what, yield* work, schema)
      const durationMs = Math.round(performance.now() - began)
      // Decoded before it is saved, since one that does not decode would fail every attempt to come.
      const value = yield* decode(what, text, schema)
      const kept = yield* Effect.catchTags(save({ ref: replay.attempt, name, text, durationMs }), {
        // The next attempt may have saved the steps that follow, so this one must not go on to them.
        LeaseLost: (error) =>
          Effect.andThen(
            Effect.sync(() => stop(replay.attempt, leaseLost)),
            error
          ),
        Conflict: (error) => unsavable(what, error),
        TooLarge: (error) => unsavable(what, error)
      })
      return kept === null ? value : yield* decode(what, kept, schema)
    })
    return yield* replay.run(name, mayRollBack, transaction === "own" ? transact(firstRun) : firstRun)
  })
})
