/** Runs the services inside a transaction that another library has begun. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as Predicate from "effect/Predicate"
import * as Semaphore from "effect/Semaphore"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { AsyncResource } from "node:async_hooks"
import { NotInTransaction, type Transaction } from "../../Transaction.ts"
import * as SchemaName from "../schemaName.ts"
import { Joined } from "./Joined.ts"

/** The calls under way in each transaction, by its id. */
const turns = new Map<string, { readonly lock: Semaphore.Semaphore; calls: number }>()

/** Calls in one transaction take turns, or one's rollback to its savepoint would undo another's writes. */
const inTurn = <A, E, R>(xid: string, effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.acquireUseRelease(
    Effect.sync(() => {
      const turn = turns.get(xid) ?? { lock: Semaphore.makeUnsafe(1), calls: 0 }
      turns.set(xid, turn)
      turn.calls++
      return turn
    }),
    ({ lock }) => lock.withPermit(effect),
    (turn) => Effect.sync(() => void (--turn.calls === 0 && turns.delete(xid)))
  )

/**
 * Runs an effect with its statements in `transaction`, where `withTransaction` makes a savepoint. Nothing tells when
 * that commits, so `afterCommit` runs at once. The effect must not itself join the same transaction.
 */
export const join = Effect.fnUntraced(function* <A, E, R>(
  sql: SqlClient,
  transaction: Transaction,
  effect: Effect.Effect<A, E, R>
): Effect.fn.Return<A, E | NotInTransaction | SqlError, R> {
  if (!Predicate.hasProperty(transaction, "query") || !Predicate.isFunction(transaction.query)) {
    throw new TypeError(
      "Expected a transaction from an adapter, such as fromKysely(tx), or an object with a query method"
    )
  }
  // Some libraries find their transaction in the caller's async context, which a fiber does not keep.
  const query = AsyncResource.bind((text: string, values: Array<string>) => transaction.query(text, values))
  const joined = new Joined({ query }, SchemaName.of(sql))
  const call = Effect.tap(effect, () => Effect.all(joined.last.values(), { discard: true }))
  return yield* inTurn(yield* joined.identify, Effect.provideService(call, sql.transactionService, [joined, 0])).pipe(
    Effect.catchDefect((defect) => (defect instanceof NotInTransaction ? Effect.fail(defect) : Effect.die(defect)))
  )
})

/** The other library's transaction that a fiber is in, if it is in one. */
export const current = (sql: SqlClient, fiber: Fiber.Fiber<unknown, unknown>): Joined | undefined => {
  const connection = Context.getOrUndefined(fiber.context, sql.transactionService)?.[0]
  return connection instanceof Joined ? connection : undefined
}

/** A client's `withTransaction`, which in another library's transaction makes a savepoint there. */
export const withSavepoints =
  (sql: SqlClient, withTransaction: SqlClient["withTransaction"]): SqlClient["withTransaction"] =>
  (effect) =>
    Effect.withFiber((fiber) => current(sql, fiber)?.withSavepoint(effect) ?? withTransaction(effect))
