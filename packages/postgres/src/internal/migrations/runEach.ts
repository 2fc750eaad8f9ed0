import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ statement: Schema.String })))

/** Runs the `statement` of each row that a query of the system catalog gives. Postgres has quoted the names in them. */
export const runEach = (
  sql: SqlClient,
  query: Effect.Effect<ReadonlyArray<unknown>, SqlError>
): Effect.Effect<void, SqlError> =>
  Effect.flatMap(query, (rows) =>
    Effect.forEach(decode(rows), ({ statement }) => sql.unsafe(statement).unprepared, { discard: true })
  )
