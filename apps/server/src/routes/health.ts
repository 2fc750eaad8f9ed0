import { Api } from "@pinwork/api"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as SqlClient from "effect/sql/SqlClient"
import { unavailable } from "../internal/refusal.ts"

const ok = { status: "ok" } as const

/** The handlers of the probes. */
export const layer = HttpApiBuilder.group(
  Api,
  "health",
  Effect.fnUntraced(function* (handlers) {
    const sql = yield* SqlClient.SqlClient
    // It fails as a write would, so the pool replaces a read-only connection, and the second try has a new one.
    const tryWriting = sql`
      DO $$ BEGIN
        IF current_setting('transaction_read_only')::boolean THEN RAISE read_only_sql_transaction; END IF;
      END $$`
    // Interrupting a statement waits for its cancellation, which a silent database draws out. So the probe leaves it be.
    const ready = tryWriting.pipe(
      Effect.retry({ times: 1, while: ({ reason }) => reason._tag !== "ConnectionError" }),
      Effect.forkIn(yield* Effect.scope),
      Effect.flatMap(Fiber.join),
      Effect.timeout("2 seconds"),
      Effect.mapBoth({ onSuccess: () => ok, onFailure: () => unavailable })
    )
    return handlers.handleAll({ live: () => Effect.succeed(ok), ready: () => ready })
  })
)
