/** How a partition's schema, client and ids follow from its number. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { ownSqlOf } from "../ownSql.ts"
import * as SchemaName from "../schemaName.ts"

/** The schema of a partition of the installation in `home`. */
export const nameOf = (home: string, number: number): string => (number === 0 ? home : `${home}_p${number}`)

const homeKey = Symbol.for("pinwork/postgres/home")

/** A client for Pinwork's own statements in partition 0, from one for any partition. */
export const homeOf = (sql: SqlClient): SqlClient =>
  // Only `clientOf` sets it.
  Predicate.hasProperty(sql, homeKey) ? ownSqlOf(sql[homeKey] as SqlClient) : sql

/** A client with the same pool and transactions as the installation's, for one of its partitions. */
export const clientOf = <Client extends SqlClient>(home: Client, number: number): Client => {
  const tag = (...args: Parameters<SqlClient>) => home(...args)
  return SchemaName.attach(Object.assign(tag, home, { [homeKey]: home }), nameOf(SchemaName.of(home), number))
}

/** Partition `n` gives ids from `n` times this. All of them stay below 2^53. */
export const idsEach: number = 10 ** 14

/** The number of the partition that gave an id. */
export const numberOf = (id: string): number => Math.floor(Number(id) / idsEach)

const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ number: Schema.Int, installed: Schema.String })))

/** The partitions that have been added, in order. A database that is not migrated yet has none. */
export const added = Effect.fnUntraced(function* (
  sql: SqlClient
): Effect.fn.Return<ReturnType<typeof decode>, SqlError> {
  if ((yield* sql`SELECT WHERE to_regclass('pinwork.partition_schemas') IS NOT NULL`).length === 0) return []
  return decode(
    yield* sql`SELECT number, installed FROM pinwork.partition_schemas WHERE installed IS NOT NULL ORDER BY number`
  )
})

/** A client for Pinwork's own statements in each partition, from 0. */
export const all = (home: SqlClient): Effect.Effect<ReadonlyArray<SqlClient>, SqlError> =>
  Effect.map(added(home), (others) => [home, ...others.map(({ number }) => ownSqlOf(clientOf(home, number)))])
