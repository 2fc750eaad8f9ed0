/** Clients whose statements go to whichever server has the partition at the time. */
import * as PgClient from "@effect/sql-pg/PgClient"
import { ownSqlOf } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { activeTransactionConnection, type SqlClient } from "effect/sql/SqlClient"
import type { Acquirer } from "effect/sql/SqlConnection"
import * as Statement from "effect/sql/Statement"

/** A client like another, whose statements get their connections elsewhere. */
export const withAcquirer = (like: SqlClient, acquirer: Acquirer): SqlClient => {
  const statements = Statement.make(acquirer, PgClient.makeCompiler(), [["db.system.name", "postgresql"]], undefined)
  const client: SqlClient = Object.assign(statements, { ...like, ...statements, withoutTransforms: () => client })
  return client
}

/**
 * The client for a distributed partition. A statement by itself goes straight to the node. A transaction stays on the
 * coordinator, where the user's own statements can join it.
 */
export const distributedClient = (partition: SqlClient, node: () => SqlClient): SqlClient => {
  // Citus makes a move wait, and a node take part in the two-phase commit, only for a statement that it sees writing.
  // It does not see a row's lock, or a write inside a function.
  const hold = ownSqlOf(
    partition
  )`SELECT pinwork.hold_partition() WHERE current_setting('transaction_read_only') = 'off'`
  const holding = new WeakSet<object>()
  return withAcquirer(
    partition,
    Effect.flatMap(
      Effect.serviceOption(partition.transactionService),
      Option.match({
        onNone: () => node().reserve,
        onSome: (transaction) =>
          Effect.tap(activeTransactionConnection(transaction), () =>
            holding.has(transaction) ? Effect.void : Effect.map(hold, () => holding.add(transaction))
          )
      })
    )
  )
}
