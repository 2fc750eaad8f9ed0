/** Each library's transaction as a `Transaction`. Pinwork imports none of them, and names only the members that it uses. */
import type { Transaction } from "@pinwork/postgres"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"

type Rows = Awaited<ReturnType<Transaction["query"]>>

const parameter = /\$\d+/g

/** A client of `pg` on which you have run `BEGIN`. */
export const fromPg = (client: {
  query(text: string, values: Array<string>): PromiseLike<Rows>
  /** Only a pool has this. */
  readonly totalCount?: undefined
}): Transaction => ({ query: (text, values) => client.query(text, values) })

/** What `sql.begin` of postgres.js hands to its callback, or a reserved connection on which you have run `BEGIN`. */
export const fromPostgresJs = (
  tx: { unsafe(text: string, values: Array<string>): PromiseLike<Rows> } & (
    | { readonly savepoint: unknown }
    | { readonly release: unknown }
  )
): Transaction => ({ query: (text, values) => tx.unsafe(text, values) })

/** A transaction of Kysely. */
export const fromKysely = (tx: {
  readonly isTransaction: true
  executeQuery(query: object): PromiseLike<Rows>
}): Transaction => ({
  query: (sql, parameters) =>
    // What `CompiledQuery.raw` makes.
    tx.executeQuery({
      sql,
      parameters,
      query: { kind: "RawNode", sqlFragments: [sql], parameters: [] },
      queryId: { queryId: "pinwork" }
    })
})

/** A transaction of Knex. */
export const fromKnex = (tx: {
  readonly commit: unknown
  raw(text: string, values: Array<string>): PromiseLike<Rows>
}): Transaction => ({ query: (text, values) => tx.raw(text.replaceAll(parameter, "?"), values) })

/** A transaction of Drizzle, with the `sql` that `drizzle-orm` exports. */
export const fromDrizzle = <Query>(
  tx: { readonly rollback: unknown; execute(query: NoInfer<Query>): PromiseLike<Rows> },
  sql: (parts: TemplateStringsArray, ...values: Array<string>) => Query
): Transaction => {
  if (!Predicate.isFunction(sql)) throw new TypeError('Call fromDrizzle(tx, sql), with the sql of "drizzle-orm"')
  return {
    query: (text, values) => {
      const parts = text.split(parameter)
      return tx.execute(sql(Object.assign(parts, { raw: parts }), ...values))
    }
  }
}

const isRefusal = Schema.is(
  Schema.Struct({
    meta: Schema.Struct({
      driverAdapterError: Schema.Struct({
        cause: Schema.Struct({ originalCode: Schema.String, originalMessage: Schema.String })
      })
    })
  })
)

/** Prisma's error has a code of its own, and Postgres's deep inside. */
const unwrap = (error: unknown): never => {
  if (!isRefusal(error)) throw error
  const { originalCode, originalMessage } = error.meta.driverAdapterError.cause
  throw Object.assign(new Error(originalMessage, { cause: error }), { code: originalCode })
}

/** What Prisma's `$transaction` hands to its callback. */
export const fromPrisma = (tx: {
  $queryRawUnsafe(text: string, ...values: Array<string>): PromiseLike<unknown>
  /** Only the client has this. */
  readonly $connect?: undefined
}): Transaction => ({
  // Prisma types a raw query's rows as unknown, and they are checked when they are read.
  query: (text, values) => tx.$queryRawUnsafe(text, ...values).then((rows) => rows as Rows, unwrap)
})
