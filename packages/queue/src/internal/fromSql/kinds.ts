/** Tells the database each kind's defaults, which `pinwork.enqueue` cannot get from the code. */
import type { Sum } from "@pinwork/domain"
import { inRealTime, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"

/** How long a process waits for the first try as it starts. */
const patience = "2 seconds"

/** Records the kinds of a sum. A process also starts while its database is away, so this then goes on trying. */
export const recordKinds: (jobs: Sum.Any) => Effect.Effect<void, never, SqlClient | Scope.Scope> = Effect.fnUntraced(
  function* (jobs: Sum.Any) {
    const sql = yield* ownSql
    const kinds = JSON.stringify(jobs.variants.map(({ kind, defaults }) => ({ kind, defaults })))
    const tried = Latch.makeUnsafe()
    // In one order, so that two processes cannot deadlock.
    yield* sql`
      INSERT INTO pinwork.kind_defaults AS recorded (kind, defaults)
      SELECT kind, defaults FROM jsonb_to_recordset(${kinds}) AS given (kind text, defaults jsonb) ORDER BY kind
      ON CONFLICT (kind) DO UPDATE SET defaults = excluded.defaults WHERE recorded.defaults <> excluded.defaults`.pipe(
      Effect.ensuring(tried.open),
      Effect.retry(Schedule.spaced("1 second")),
      Effect.withTracerEnabled(false),
      Effect.forkScoped
    )
    yield* Effect.timeoutOption(tried.await, patience)
  },
  inRealTime
)
