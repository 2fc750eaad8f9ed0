import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { NotMigrated } from "../NotMigrated.ts"

/** The caller's client without its name transforms, once it is known to lead to Pinwork's tables. */
export const migratedClient: Effect.Effect<SqlClient, NotMigrated | SqlError, SqlClient> = Effect.gen(function* () {
  const sql = yield* ownSql
  const found = yield* sql`SELECT 1 WHERE to_regclass('pinwork.configs') IS NOT NULL`
  return found.length === 0 ? yield* new NotMigrated() : sql
})
