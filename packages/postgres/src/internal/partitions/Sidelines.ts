import type { Notification } from "@effect/sql-pg/PgConnection"
import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type * as Queue from "effect/Queue"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

/** Reads notifications until their connection is lost. */
export type Receiver = (notifications: Queue.Dequeue<Notification, SqlError>) => Effect.Effect<unknown, SqlError>

/** The connections that are kept beside the pool. */
export interface Sidelines {
  /** For renewing leases. */
  readonly renewing: SqlClient
  /** Listens on a channel for ever, and calls `receive` again for each new connection. */
  listen(channel: string, receive: Receiver): Effect.Effect<unknown>
}

/** Set for an added partition, whose services share these with the other partitions' rather than open their own. */
export const Sidelines: Context.Reference<Sidelines | undefined> = Context.Reference<Sidelines | undefined>(
  "pinwork/postgres/Sidelines",
  { defaultValue: () => undefined }
)
