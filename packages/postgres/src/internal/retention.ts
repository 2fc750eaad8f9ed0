/** Keeps one process's default from cutting short a retention that was chosen in another. */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { homeOf } from "./partitions/PartitionSchema.ts"

const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ keep_ms: Schema.Number })))

/**
 * How long to keep something, in milliseconds. A retention that was chosen is recorded, and applies. Otherwise it is
 * the default, or the one last recorded if that is longer. Throws if the choice is no length of time.
 */
export const retention = (
  partition: SqlClient,
  name: "jobs" | "failed_jobs" | "events",
  chosen: Duration.Input | undefined,
  byDefault: Duration.Input
): Effect.Effect<number, SqlError> => {
  // One choice holds for all partitions, whichever process prunes them.
  const sql = homeOf(partition)
  if (chosen === undefined) {
    return Effect.map(
      sql`SELECT keep_ms FROM pinwork.chosen_retentions WHERE name = ${name} AND coalesce(expires_at > now(), true)`,
      (rows) => Math.max(Duration.toMillis(byDefault), decode(rows)[0]?.keep_ms ?? 0)
    )
  }
  const ms = Duration.toMillis(chosen)
  // `Duration` reads NaN as zero, which would prune everything.
  if (Number.isNaN(chosen) || ms < 0) throw new TypeError(`The retention of ${name} must be a length of time`)
  return Effect.as(
    sql`
      INSERT INTO pinwork.chosen_retentions AS last (name, keep_ms) VALUES (${name}, ${String(ms)})
      ON CONFLICT (name) DO UPDATE SET keep_ms = excluded.keep_ms, expires_at = NULL
      WHERE last.keep_ms <> excluded.keep_ms OR last.expires_at IS NOT NULL`,
    ms
  )
}
