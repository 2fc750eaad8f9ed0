/** The workflow methods of a handler's `job`. */
import { Job, Limits } from "@pinwork/domain"
import { inRealTime, ownSql } from "@pinwork/postgres/internal"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Option from "effect/Option"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import { isSqlError, type SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { FailForGood } from "../../Outcome.ts"
import { type Attempt, leaseLost, stop } from "../run/Attempts.ts"
import { selectDependencies } from "./dependencies/dependencyRows.ts"
import { decode, encode, unsavable } from "./steps/codec.ts"
import { Replay } from "./steps/Replay.ts"
import { makeResume, makeSaveStep, type SavedSteps, type StepToSave, suspended } from "./steps/stepRows.ts"
import type { StepSchema, WaitOptions, WorkflowMethods } from "./WorkflowMethods.ts"

/** Runs an effect in a transaction. */
export type Transact = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | SqlError, R>

interface WithSchema {
  readonly schema?: StepSchema | undefined
}

const nothingSaved: SavedSteps = { steps: new Map(), signals: new Map() }
const isDelay = Schema.is(Job.DelayMs)

/** Reading and saving steps are safe to repeat, and worth half a minute: to give up is to do a step's work again. */
const throughOutages = <A, E>(effect: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.catchIf(effect, isSqlError, () =>
    inRealTime(Effect.retry(effect, { while: isSqlError, schedule: Schedule.spaced("500 millis"), times: 60 }))
  )

const delayOf = (name: string, ms: number): Effect.Effect<number, FailForGood> => {
  const delayMs = Math.max(Math.ceil(ms), 0)
  const message = `${JSON.stringify(name)} would last ${ms} ms. Give it a time of up to a hundred years`
  return isDelay(delayMs) ? Effect.succeed(delayMs) : Effect.fail(new FailForGood({ message }))
}

/** Makes the function that gives an attempt its methods. `weight` is null for a job that is in no workflow yet. */
export const makeWorkflows = Effect.fnUntraced(function* (transact: Transact) {
  const sql = yield* ownSql
  const saveStep = yield* makeSaveStep
  const resume = yield* makeResume

  const save = Effect.fnUntraced(function* (attempt: Attempt, what: string, step: StepToSave) {
    const joined = Option.isSome(yield* Effect.serviceOption(sql.transactionService))
    return yield* (joined ? saveStep(step) : throughOutages(saveStep(step))).pipe(
      // The next attempt may have saved the steps that follow, so this one must not go on to them.
      Effect.tapErrorTag("LeaseLost", () => Effect.sync(() => stop(attempt, leaseLost))),
      Effect.catchTag(["Conflict", "TooLarge"], (error) => unsavable(what, error))
    )
  })

  const step = Effect.fnUntraced(function* <E, R>(
    attempt: Attempt,
    replay: Replay,
    around: Transact,
    name: string,
    work: Effect.Effect<unknown, E, R>,
    { schema }: WithSchema = {}
  ) {
    yield* replay.enter(name)
    const what = `The result of the step ${JSON.stringify(name)}`
    const saved = replay.saved.steps.get(name)
    if (saved !== undefined) return yield* decode(what, saved, schema)

    const firstRun = Effect.gen(function* () {
      const began = performance.now()
      const text = yield* encode(what, yield* work, schema)
      const durationMs = Math.round(performance.now() - began)
      // Decoded before it is saved, since one that does not decode would fail every attempt to come.
      const value = yield* decode(what, text, schema)
      const kept = yield* save(attempt, what, { ref: attempt, name, text, durationMs })
      return kept === text ? value : yield* decode(what, kept, schema)
    })
    return yield* replay.run(name, around(firstRun))
  })

  const sleep = Effect.fnUntraced(function* (replay: Replay, name: string, duration: Duration.Input) {
    yield* replay.enter(name)
    if (replay.saved.steps.has(name)) return
    return yield* replay.suspend(name, suspended("sleep", name, yield* delayOf(name, Duration.toMillis(duration))))
  })

  const waitForSignal = Effect.fnUntraced(function* (
    replay: Replay,
    name: string,
    options: WaitOptions & WithSchema = {}
  ) {
    yield* replay.enter(name)
    const data = replay.saved.signals.get(name)
    if (data === null) return Option.none()
    if (data !== undefined)
      return Option.some(yield* decode(`The signal ${JSON.stringify(name)}`, data, options.schema))
    const timeoutMs = options.timeoutMs === undefined ? undefined : yield* delayOf(name, options.timeoutMs)
    return yield* replay.suspend(name, suspended("signal", name, timeoutMs))
  })

  const dependenciesOf = (attempt: Attempt): WorkflowMethods["dependencies"] =>
    Stream.paginate("0", (cursor) =>
      selectDependencies(sql, attempt, { cursor, limit: Limits.pageItems }).pipe(
        Effect.map(({ items, next }) => [items, Option.fromNullOr(next)] as const),
        Effect.catchTag("InvalidRequest", Effect.die)
      )
    )

  return (attempt: Attempt, weight: number | null) => {
    let replay: Replay | undefined
    const using = <A, E, R>(use: (replay: Replay) => Effect.Effect<A, E, R>) =>
      Effect.suspend(() => use((replay ??= new Replay(attempt, nothingSaved))))

    const methods = {
      step: <E, R>(name: string, work: Effect.Effect<unknown, E, R>, options?: WithSchema) =>
        using((own) => step(attempt, own, identity, name, work, options)),
      stepWith: <E, R>(name: string, work: Effect.Effect<unknown, E, R>, options?: WithSchema) =>
        using((own) => step(attempt, own, transact, name, work, options)),
      sleep: (name: string, duration: Duration.Input) => using((own) => sleep(own, name, duration)),
      waitForSignal: (name: string, options?: WaitOptions) => using((own) => waitForSignal(own, name, options)),
      dependencies: weight === null ? Stream.empty : dependenciesOf(attempt)
    }
    return {
      // What JSON or a schema makes of a value is known to the types, and to no code.
      methods: methods as WorkflowMethods,
      /** Reads what the job has saved, and then runs its handler. */
      resumed: <A, E, R>(handler: Effect.Effect<A, E, R>): Effect.Effect<A, E | SqlError, R> =>
        weight === null
          ? handler
          : Effect.flatMap(throughOutages(resume({ ref: attempt, weight })), (saved) => {
              replay = new Replay(attempt, saved)
              return handler
            })
    }
  }
})
