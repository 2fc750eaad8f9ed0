import { LeaseLost } from "@pinwork/domain"
import type { NotInTransaction, Transaction } from "@pinwork/postgres"
import { Foreign } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { completed, failed, type Settlement } from "../settle/Settlement.ts"

/** The fenced write, which says whether the lease still held. */
type Settle = (settlement: Settlement) => Effect.Effect<boolean, SqlError>

const notCommitted = failed("retry", "The job was to be completed in a transaction that did not commit")

/**
 * An attempt whose completion has been handed to the user's transaction. Nothing tells whether that commits, so the
 * worker settles the attempt as if it had not. That write waits for the transaction, and the fence refuses it after a commit.
 */
export class Handover {
  #completion: Settlement | undefined

  /** Completes the job in a transaction. */
  complete(
    sql: SqlClient,
    transaction: Transaction,
    result: unknown,
    settle: Settle
  ): Effect.Effect<void, LeaseLost | NotInTransaction | SqlError> {
    const completion = completed(result)
    return Effect.flatMap(Foreign.join(sql, transaction, settle(completion)), (settled) =>
      settled ? Effect.sync(() => void (this.#completion = completion)) : Effect.fail(new LeaseLost())
    )
  }

  /** Settles the attempt when its handler has ended, and gives how it really went. Returning completes nothing. */
  resolve(ended: Settlement, settle: Settle): Effect.Effect<Settlement, SqlError> {
    const fallback = ended.outcome === "complete" ? notCommitted : ended
    return Effect.map(settle(fallback), (written) => (written ? fallback : (this.#completion ?? fallback)))
  }
}
