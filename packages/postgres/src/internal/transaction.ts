import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import { ConnectionError, isSqlError, SqlError } from "effect/sql/SqlError"

/** All that the client says of a statement whose connection died after the one before it. */
const hasEnded = (error: unknown): boolean =>
  isSqlError(error) && error.reason.message === "SqlClient: the transaction has already ended"

const connectionLost = (): SqlError =>
  new SqlError({
    reason: new ConnectionError({ cause: undefined, message: "the connection was lost in a transaction" })
  })

/**
 * Has a transaction whose connection dies fail with its own error, or else with a typed one that says so. The client
 * reports a `ROLLBACK` or `RELEASE` that fails as a defect, which no `catch` or `retry` sees. But a connection that is
 * gone has rolled back by itself.
 */
export const withTypedFailure =
  (withTransaction: SqlClient["withTransaction"]): SqlClient["withTransaction"] =>
  <R, E, A>(effect: Effect.Effect<A, E, R>) =>
    Effect.suspend(() => {
      let own: Cause.Cause<E> | undefined
      return withTransaction(Effect.onError(effect, (cause) => Effect.sync(() => void (own = cause)))).pipe(
        Effect.catchCause((cause): Effect.Effect<never, E | SqlError> => {
          if (own !== undefined)
            return hasEnded(Cause.squash(own)) ? Effect.fail(connectionLost()) : Effect.failCause(own)
          const error = Cause.squash(cause)
          return isSqlError(error) ? Effect.fail(error) : Effect.failCause(cause)
        })
      )
    })
