/** Takes locks on busy tables without stalling them. */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/**
 * Whoever asks for a table's lock makes all later statements on it wait. This is how long they may have to. It is
 * well under `deadlock_timeout`, so in a deadlock it is the migration that gives way.
 */
const lockTimeout = "200ms"

/** How long to go on trying. */
export const patience: Duration.Duration = Duration.minutes(2)

/** The pauses between tries, in which the statements that waited catch up. */
export const pauses: Schedule.Schedule<Duration.Duration> = Schedule.min([
  Schedule.exponential("100 millis"),
  Schedule.spaced("2 seconds")
]).pipe(Schedule.jittered)

/** Whether a statement failed only because others were in its way. */
export const isBlocked = ({ reason }: SqlError): boolean =>
  reason._tag === "LockTimeoutError" || reason._tag === "DeadlockError"

/** Runs a change in a transaction or a savepoint, which gives up all its locks if it has to wait for one. */
export const impatiently = <A, E, R>(
  sql: SqlClient,
  change: Effect.Effect<A, E, R>
): Effect.Effect<A, E | SqlError, R> =>
  sql.withTransaction(Effect.andThen(sql`SELECT set_config('lock_timeout', ${lockTimeout}, true)`, change))
