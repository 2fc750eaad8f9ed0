import type { Problem } from "@pinwork/api"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Scope from "effect/Scope"
import { SqlClient } from "effect/sql/SqlClient"
import { unavailable } from "./refusal.ts"

/** What a probe that succeeds answers. */
export const ok = { status: "ok" } as const

/** Gives the effect that asks the database whether it can write. */
export const make: Effect.Effect<
  Effect.Effect<typeof ok, Problem<"unavailable">>,
  never,
  SqlClient | Scope.Scope
> = Effect.gen(function* () {
  const sql = yield* SqlClient
  // It fails as a write would, so the pool replaces a read-only connection, and the second try has a new one.
  const tryWriting = sql`
      DO $$ BEGIN
        IF current_setting('transaction_read_only')::boolean THEN RAISE read_only_sql_transaction; END IF;
      END $$`
  // Interrupting a statement waits for its cancellation, which a silent database draws out. So the probe leaves it be.
  return tryWriting.pipe(
    Effect.retry({ times: 1, while: ({ reason }) => reason._tag !== "ConnectionError" }),
    Effect.forkIn(yield* Effect.scope),
    Effect.flatMap(Fiber.join),
    Effect.timeout("2 seconds"),
    Effect.mapBoth({ onSuccess: () => ok, onFailure: () => unavailable })
  )
})
