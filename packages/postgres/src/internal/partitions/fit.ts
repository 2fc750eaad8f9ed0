/** What makes an ordinary schema of Pinwork's a partition. The migrator does it again after each change. */
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Citus from "../citus/distribute.ts"
import { runEach } from "../migrations/runEach.ts"
import { idsEach } from "./PartitionSchema.ts"

/** Holds every 64-bit sequence to the partition's own range, so that an id says which partition gave it. */
const setRanges = (sql: SqlClient, number: number): Effect.Effect<void, SqlError> =>
  runEach(
    sql,
    sql`
      SELECT format('ALTER SEQUENCE %s MINVALUE %2$s MAXVALUE %3$s START %2$s RESTART', c.oid::regclass, low, high) AS statement
      FROM pg_class c JOIN pg_sequence s ON s.seqrelid = c.oid,
           (VALUES (${String(number * idsEach + 1)}::bigint, ${String((number + 1) * idsEach - 1)}::bigint)) AS own (low, high)
      WHERE c.relnamespace = to_regnamespace('pinwork') AND s.seqtypid = 'bigint'::regtype AND s.seqmin <> low`
  )

/** Fits the schema that `sql` leads to, in the caller's transaction. */
export const fit = (sql: SqlClient, number: number): Effect.Effect<void, SqlError> =>
  Effect.flatMap(Citus.isDistributed(sql), (distributed) => (distributed ? Citus.refit(sql) : setRanges(sql, number)))
