/** Turns a filter into what the SQL functions take. */
import { Address, type Job, NotFound } from "@pinwork/domain"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"
import { requireApp } from "../application.ts"

const decodeIds = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ id: Schema.NullOr(Schema.String) })))

/** The ids of the config at an address or a ref: in one application, which must have it, or with null in any that does. */
export const findConfigs = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string | null,
  name: string
): Effect.fn.Return<ReadonlyArray<string>, NotFound | SqlError> {
  const ids = decodeIds(
    yield* sql`
      SELECT pinwork.find_config(id, ${name})::text AS id FROM pinwork.applications
      WHERE ${app}::text IS NULL OR name = ${app}`
  ).flatMap(({ id }) => id ?? [])
  if (app === null || ids.length > 0) return ids
  yield* requireApp(sql, app)
  return yield* new NotFound({ resource: Address.is(name) ? "config" : "ref", name })
})

/** A `pinwork.job_filter`. A ref is looked up once, so it means the same for as long as this is used. */
export const filterOf = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string | null,
  { state, kind, queue, key, orderKey, group, config, createdAfter, createdBefore, data }: Job.Filter
): Effect.fn.Return<Fragment, NotFound | SqlError> {
  const row = {
    state,
    kind,
    queue,
    key,
    order_key: orderKey,
    group_key: group,
    config_ids: config === undefined ? undefined : yield* findConfigs(sql, app, config),
    created_after: createdAfter && DateTime.formatIso(createdAfter),
    created_before: createdBefore && DateTime.formatIso(createdBefore),
    data
  }
  return sql`jsonb_populate_record(NULL::pinwork.job_filter, ${JSON.stringify(row)}::jsonb)`
})
