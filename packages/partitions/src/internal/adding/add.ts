/** Adds partitions. One whose making was cut short is unused, and the next call finishes it. */
import { Conflict, InvalidRequest, Partition } from "@pinwork/domain"
import { type MigrationError, Migrations } from "@pinwork/postgres"
import { Citus, fit, installedSql, ownSqlOf, PartitionSchema, SchemaName } from "@pinwork/postgres/internal"
import { SearchIndex } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { beforeFirst, refuseIfUnfit } from "./first.ts"
import { copyGrants, copyQueues } from "./inherit.ts"

const checkCount = InvalidRequest.validate(
  Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: Partition.max })),
  "/count"
)
const decodeLast = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ last: Schema.Int })]))

/** Takes a number and its schema's name, unless an earlier call has. */
const reserve = Effect.fnUntraced(function* (home: SqlClient, number: number) {
  const schema = PartitionSchema.nameOf(SchemaName.of(home), number)
  const isNew =
    yield* home`INSERT INTO pinwork.partition_schemas (number) VALUES (${number}) ON CONFLICT DO NOTHING RETURNING 1`
  const taken = yield* home`SELECT FROM pg_namespace WHERE nspname IN (${schema}, ${`${schema}_node`})`
  if (isNew.length > 0 && taken.length > 0) {
    return yield* new Conflict({ message: `Partition ${number} needs the schema ${schema}, which exists. Rename that` })
  }
})

/** Puts a migrated schema into use, unless another call has. */
const open = Effect.fnUntraced(function* (home: SqlClient, sql: SqlClient, number: number) {
  const unopened =
    yield* home`SELECT FROM pinwork.partition_schemas WHERE number = ${number} AND installed IS NULL FOR UPDATE`
  if (unopened.length === 0) return
  yield* Citus.beforeChange(sql)
  yield* sql`DELETE FROM pinwork.applications`
  yield* fit(sql, number)
  yield* copyGrants(home, sql)
  const distributed = yield* Citus.isInstalled(sql)
  if (distributed) yield* Citus.distribute(sql)
  // These lock busy tables, so they come last.
  if (number === 1) yield* beforeFirst(home)
  yield* copyQueues(home, sql)
  yield* home`
    UPDATE pinwork.partition_schemas SET distributed = ${distributed}, installed = ${installedSql} WHERE number = ${number}`
})

/** `Partitions.add`. */
export const add = Effect.fn("Partitions.add")(function* (
  home: SqlClient,
  count: number
): Effect.fn.Return<ReadonlyArray<number>, InvalidRequest | Conflict | MigrationError | SqlError> {
  yield* checkCount(count)
  const [{ last }] = decodeLast(
    yield* home`SELECT coalesce(max(number), 0) AS last FROM pinwork.partition_schemas WHERE installed IS NOT NULL`
  )
  if (last + count > Partition.max) {
    return yield* InvalidRequest.at("/count", `At most ${Partition.max} partitions can be added, and ${last} have been`)
  }
  if (last === 0) yield* refuseIfUnfit(home)

  const isSearched = yield* Effect.provideService(SearchIndex.exists, SqlClient, home)
  const numbers = Array.from({ length: count }, (_, index) => last + index + 1)
  for (const number of numbers) {
    const client = PartitionSchema.clientOf(home, number)
    yield* home.withTransaction(reserve(home, number))
    yield* Effect.provideService(Migrations.run, SqlClient, client)
    if (isSearched) yield* Effect.provideService(SearchIndex.create, SqlClient, client)
    yield* home.withTransaction(open(home, ownSqlOf(client), number))
  }
  return numbers
})
