/** The workflow methods of a handler's `job`. */
import { Job, Limits } from "@pinwork/domain"
import type { Transaction } from "@pinwork/postgres"
import { ownSql } from "@pinwork/postgres/internal"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { FailForGood } from "../../Outcome.ts"
import type { Attempt } from "../run/Attempts.ts"
import { selectDependencies } from "./dependencies/dependencyRows.ts"
import { decode } from "./steps/codec.ts"
import { Replay } from "./steps/Replay.ts"
import { makeStep, type StepOptions, throughOutages, type Transact } from "./steps/step.ts"
import { makeResume, type SavedSteps, suspended } from "./steps/stepRows.ts"
import type { WaitOptions, WorkflowMethods } from "./WorkflowMethods.ts"

type WithSchema = Pick<StepOptions, "schema">

const nothingSaved: SavedSteps = { steps: new Map(), signals: new Map() }
const isDelay = Schema.is(Job.DelayMs)

const delayOf = (name: string, ms: number): Effect.Effect<number, FailForGood> => {
  const delayMs = Math.max(Math.ceil(ms), 0)
  const message = `${JSON.stringify(name)} would last ${ms} ms. Give it a time of up to a hundred years`
  return isDelay(delayMs) ? Effect.succeed(delayMs) : Effect.fail(new FailForGood({ message }))
}

/** Makes the function that gives an attempt its methods. `weight` is null for a job that is in no workflow yet. */
export const makeWorkflows = Effect.fnUntraced(function* (transact: Transact) {
  const sql = yield* ownSql
  const step = yield* makeStep(transact)
  const resume = yield* makeResume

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
        using((own) => step(own, name, work, { schema: options?.schema })),
      stepWith: <E, R>(name: string, work: Effect.Effect<unknown, E, R>, options?: WithSchema) =>
        using((own) => step(own, name, work, { ...options, transaction: "own" })),
      stepIn: <E, R>(
        transaction: Transaction,
        name: string,
        work: Effect.Effect<unknown, E, R>,
        options?: WithSchema
      ) => using((own) => step(own, name, work, { ...options, transaction })),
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
