import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Predicate from "effect/Predicate"
import type { Connection } from "effect/sql/SqlConnection"
import { SqlError, UnknownError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { NotInTransaction, type Transaction } from "../../Transaction.ts"
import * as SchemaName from "../schemaName.ts"
import * as Wire from "./wire.ts"

/** Drizzle wraps the driver's error in one that quotes every value, and the code and reason are in the driver's. */
const failure = (error: unknown): SqlError => {
  const cause = [error, Predicate.isError(error) && error.cause].find(Predicate.hasProperty("code")) ?? error
  return new SqlError({
    reason: new UnknownError({ cause, message: "A statement failed in the caller's transaction" })
  })
}

/** Another library's transaction as a connection of Pinwork's own, for the length of one call. */
export class Joined implements Connection {
  /** Statements to run once the call has succeeded, each under a key, so that a repeat runs once. */
  readonly last: Map<string, Effect.Effect<unknown, SqlError>> = new Map()

  /** The driver asks this of a transaction's connection, through no public interface. The other library answers for it. */
  readonly connection: object = { "~@effect/sql-pg/PgConnection/internals": { deadError: () => undefined } }

  readonly #transaction: Transaction
  readonly #call: string
  #xid = ""

  constructor(transaction: Transaction, schema: string) {
    this.#transaction = transaction
    this.#call = SchemaName.rewrite("SELECT pinwork.run_in_transaction($1::text, $2::text, $3::text) AS answer", schema)
  }

  /** Finds the transaction's id, which each later statement must find again. */
  readonly identify: Effect.Effect<string, SqlError> = Effect.suspend(() =>
    Effect.map(this.#run("", []), ({ xid }) => (this.#xid = xid))
  )

  /** A statement can fail only with a `SqlError`, so `NotInTransaction` leaves as a defect, which `join` catches. */
  execute(text: string, params: ReadonlyArray<unknown>): Effect.Effect<Wire.Answer["rows"], SqlError> {
    return Effect.flatMap(this.#run(text, params), ({ xid, rows }) =>
      xid === this.#xid ? Effect.succeed(rows) : Effect.die(new NotInTransaction())
    )
  }

  readonly executeRaw: Connection["executeRaw"] = (text, params) => this.execute(text, params)
  readonly executeUnprepared: Connection["execute"] = (text, params) => this.execute(text, params)
  readonly executeValues: Connection["executeValues"] = (text, params) =>
    Effect.map(this.execute(text, params), (rows) => rows.map(Object.values))
  readonly executeValuesUnprepared: Connection["executeValues"] = this.executeValues
  readonly executeStream: Connection["executeStream"] = (text, params) =>
    Stream.fromIterableEffect(this.execute(text, params))

  /** Undoes an effect's writes if it fails, and leaves the caller's transaction usable. */
  withSavepoint<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | SqlError, R> {
    const control = (verb: string) => this.#query(`${verb} pinwork_call`, [])
    const release = control("RELEASE SAVEPOINT")
    return Effect.acquireUseRelease(
      // A pool is the likely reason, and an empty statement tells.
      Effect.tapError(control("SAVEPOINT"), () => Effect.ignore(this.execute("SELECT", []))),
      () => effect,
      (_, exit) =>
        Effect.asVoid(Exit.isSuccess(exit) ? release : Effect.andThen(control("ROLLBACK TO SAVEPOINT"), release))
    )
  }

  #run(text: string, params: ReadonlyArray<unknown>): Effect.Effect<Wire.Answer, SqlError> {
    return Effect.suspend(() =>
      Effect.map(this.#query(this.#call, [this.#xid, ...Wire.request(text, params)]), Wire.answer)
    )
  }

  /** Never interrupted, since the statement would run on regardless. */
  #query(text: string, values: Array<string>): Effect.Effect<unknown, SqlError> {
    return Effect.uninterruptible(
      Effect.tryPromise({ try: async () => this.#transaction.query(text, values), catch: failure })
    )
  }
}
