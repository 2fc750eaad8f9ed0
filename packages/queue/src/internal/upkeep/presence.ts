/** Lets a worker find out that no process fires schedules. */
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** How often a process that fires schedules says so, and a worker looks. */
export const presenceInterval = "5 seconds"

/** Notes that this process fires schedules. */
export const markPresent: Effect.Effect<unknown, SqlError, SqlClient> = Effect.flatMap(
  ownSql,
  (sql) => sql`SELECT FROM pinwork.mark_present()`
)

/** Warns once, when two looks in a row have found no such process. The second gives one time to start or reconnect. */
export const warnWithoutMaintenance: Effect.Effect<void, never, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  let misses = 0
  yield* sql`SELECT FROM pinwork.last_maintenance WHERE last_seen_at > now() - interval '30 seconds'`.pipe(
    Effect.match({ onFailure: () => (misses = 0), onSuccess: (seen) => (misses = seen.length > 0 ? 0 : misses + 1) }),
    Effect.repeat({ schedule: Schedule.spaced(presenceInterval), until: () => misses === 2 })
  )
  yield* Effect.logWarning(
    "No process runs maintenance on this database, so schedules will not fire and nothing is pruned. " +
      "Add Maintenance.layer() to a program, or run pinwork serve or pinwork work"
  )
})
