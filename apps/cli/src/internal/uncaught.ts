/** Errors that nothing catches. Node would end the process at once, and cost every running job an attempt. */
import { describeError, framesOf } from "@pinwork/domain/internal"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import type * as Scope from "effect/Scope"
import { CommandError } from "./CommandError.ts"

const headlines = {
  uncaughtException: "An exception was thrown, and nothing caught it",
  unhandledRejection: "A promise was rejected, and nothing handled it"
}

const explain = (error: unknown): string =>
  Result.try(() => describeError(error) + framesOf(Predicate.isError(error) ? (error.stack ?? "") : "")).pipe(
    Result.getOrElse(() => "a value that throws when it is read")
  )

/** Logs each such error until the scope closes, and has the process exit with 1. The effect that it gives dies at the first. */
export const watch: Effect.Effect<Effect.Effect<never>, never, Scope.Scope> = Effect.gen(function* () {
  const fork = Effect.runForkWith(yield* Effect.context())
  const first = yield* Deferred.make<never>()

  for (const [event, headline] of Object.entries(headlines)) {
    const listener = (error: unknown): void => {
      process.exitCode = 1
      fork(Effect.logError(`${headline}: ${explain(error)}`))
      Deferred.doneUnsafe(first, Effect.die(new CommandError({ message: "Stopped because of an uncaught error" })))
    }
    yield* Effect.acquireRelease(
      Effect.sync(() => process.on(event, listener)),
      () => Effect.sync(() => process.off(event, listener))
    )
  }
  return Deferred.await(first)
})
