import { Database } from "@pinwork/postgres"
import { inRealTime } from "@pinwork/postgres/internal"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import type { SqlError } from "effect/sql/SqlError"

/** Does a chore now and then again at intervals, until the scope closes. A run of failures is logged once. */
export const every = <R>(
  interval: Duration.Input,
  what: string,
  chore: Effect.Effect<unknown, SqlError, R>
): Effect.Effect<void, never, R | Scope.Scope> =>
  Effect.suspend(() => {
    let failing = false
    const warn = (...message: ReadonlyArray<unknown>) => {
      const known = failing
      failing = true
      return known ? Effect.void : Effect.logWarning(...message)
    }
    return chore.pipe(
      Effect.map(() => void (failing = false)),
      Effect.catch((error) => warn(`Cannot ${what}: ${Database.explain(error)}`)),
      Effect.catchDefect((defect) => warn(`Cannot ${what}`, defect)),
      Effect.repeat(Schedule.spaced(interval)),
      Effect.withTracerEnabled(false),
      inRealTime,
      Effect.forkScoped,
      Effect.asVoid
    )
  })
