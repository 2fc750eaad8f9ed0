/** A transaction that another library has begun. */
import * as Schema from "effect/Schema"

/** An open transaction of your own, on the same database. The adapters, such as `fromPg`, each make one. */
export interface Transaction {
  /**
   * Runs one statement in the transaction. `$1`, `$2` and so on in `text` stand for `values`, which are strings. It
   * resolves to the rows, or to an object that has them as `rows`.
   */
  query(
    text: string,
    values: Array<string>
  ): PromiseLike<ReadonlyArray<unknown> | { readonly rows: ReadonlyArray<unknown> }>
}

/** What was given as a transaction is a pool, or a connection with no transaction open. Nothing was written. */
export class NotInTransaction extends Schema.TaggedError<NotInTransaction>()("NotInTransaction", {}) {
  override get message(): string {
    return (
      "This is not an open transaction, so the write could not commit together with yours. Pass the transaction " +
      "itself, not the pool or client that it came from, and await the call before the transaction ends"
    )
  }
}
