import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { refOf } from "../../run/LeaseRef.ts"

const Owner = Schema.Struct({ app: Schema.String, queue: Schema.String })

/** Where a leased job belongs. */
export type Owner = typeof Owner.Type

const decode = Schema.decodeUnknownSync(Schema.Array(Owner))

/** The applications and queues of the jobs that these leases hold. */
export const selectOwners = (
  sql: SqlClient,
  leases: ReadonlyArray<string>
): Effect.Effect<ReadonlyArray<Owner>, SqlError> => {
  const refs = Arr.getSuccesses(leases.map(refOf))
  return Effect.map(
    sql`
      SELECT DISTINCT app, queue FROM unnest(
        ${refs.map(({ appId }) => appId)}::integer[], ${refs.map(({ id }) => id)}::bigint[], ${refs.map(({ lease }) => lease)}::uuid[]
      ) AS held (app_id, id, lease), LATERAL (
        SELECT app, queue FROM pinwork.jobs WHERE app_id = held.app_id AND id = held.id AND lease = held.lease LIMIT 1
      ) job`,
    decode
  )
}
