import { InvalidRequest } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ theirs: Schema.String, ours: Schema.String })))

/** Fails if a user's table refers to a distributed partition's configs. Citus lets a local table do so, and checks no deletion. */
export const refuseForeignKeys = Effect.fnUntraced(function* (
  home: SqlClient
): Effect.fn.Return<void, InvalidRequest | SqlError> {
  const [found] = decode(
    yield* home`
      SELECT conrelid::regclass::text AS theirs, confrelid::regclass::text AS ours
      FROM pinwork.partition_schemas p
      JOIN pg_namespace n ON n.nspname = btrim('pinwork', '"') || '_p' || p.number
      JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = 'configs'
      JOIN pg_constraint fk ON fk.confrelid = c.oid AND fk.connamespace <> n.oid
      WHERE p.distributed`
  )
  if (found === undefined) return
  return yield* InvalidRequest.at(
    "",
    `Citus cannot keep the foreign key from ${found.theirs} to ${found.ours}. Drop it, and keep those configs with refs`
  )
})
