/** Removes configs that nothing refers to. */
import { Actor } from "@pinwork/events"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as App from "./application.ts"

/** What to collect. */
export interface CollectOptions {
  /** How long a config is kept after it was last stored. Default 14 days. */
  readonly grace?: Duration.Input | undefined
  /** Counts what would go, and removes nothing. */
  readonly dryRun?: boolean | undefined
  /** Default: every application. */
  readonly app?: string | undefined
}

/** How many configs were removed, and the sum of their sizes. */
export interface Collected {
  readonly configs: number
  readonly bytes: number
}

const batchSize = 500

const decodeReferences = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ query: Schema.String })))
const decodeFound = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ id: Schema.BigInt, size: Schema.Int })))

/**
 * For each foreign key to the table, the query that finds a reference to config `c`. They come from the system catalog,
 * quoted by Postgres, so that the queue's keys and users' own count alike, whatever their `ON DELETE` says.
 */
const references = (sql: SqlClient): Effect.Effect<Array<string>, SqlError> =>
  sql`
    SELECT format(
      'SELECT FROM %s r WHERE %s',
      fk.conrelid::regclass, string_agg(format('r.%I = c.%I', theirs.attname, ours.attname), ' AND ')
    ) AS query
    FROM pg_constraint fk
    CROSS JOIN unnest(fk.conkey, fk.confkey) AS pair (theirs, ours)
    JOIN pg_attribute theirs ON (theirs.attrelid, theirs.attnum) = (fk.conrelid, pair.theirs)
    JOIN pg_attribute ours ON (ours.attrelid, ours.attnum) = (fk.confrelid, pair.ours)
    WHERE fk.contype = 'f' AND fk.conparentid = 0
      AND fk.confrelid = 'pinwork.configs'::regclass AND fk.conrelid <> 'pinwork.config_reuses'::regclass
    GROUP BY fk.oid, fk.conrelid`.pipe(Effect.map((rows) => decodeReferences(rows).map(({ query }) => query)))

/** Walks the table once, a small transaction at a time. `onRemoved` runs in each one that removes something. */
export const collect = Effect.fnUntraced(function* (
  sql: SqlClient,
  onRemoved: Effect.Effect<void>,
  { grace = "14 days", dryRun = false, app }: CollectOptions = {}
): Effect.fn.Return<Collected, App.LookupError> {
  const actor = yield* Actor
  const only = app === undefined ? null : (yield* App.find(sql, { app })).id
  const seconds = String(Duration.toSeconds(grace))

  const garbage = Effect.map(
    references(sql),
    (queries) => sql`
    extract(epoch FROM now() - c.created_at) > ${seconds}::float8
    AND NOT EXISTS (
      SELECT FROM pinwork.config_reuses
      WHERE config_id = c.id AND extract(epoch FROM now() - stored_at) <= ${seconds}::float8
    )
    ${sql.literal(queries.map((query) => `AND NOT EXISTS (${query})`).join(" "))}`
  )

  // Whoever stores or refers to a config holds it FOR KEY SHARE. One that is held is passed over; once the rest are
  // locked nobody can refer to them, and a new snapshot shows everyone who did before.
  const remove = Effect.fnUntraced(function* (ids: ReadonlyArray<bigint>) {
    yield* sql`
      SELECT FROM pinwork.applications WHERE id IN (SELECT app_id FROM pinwork.configs WHERE id = ANY (${ids}))
      FOR KEY SHARE`
    const locked = decodeFound(
      yield* sql`SELECT id, size FROM pinwork.configs WHERE id = ANY (${ids}) FOR UPDATE SKIP LOCKED`
    )
    const removed = yield* sql`
      WITH removed AS (
        DELETE FROM pinwork.configs c WHERE c.id = ANY (${locked.map(({ id }) => id)}::bigint[]) AND ${yield* garbage}
        RETURNING *
      ), logged AS (
        SELECT a.id, pinwork.append_events(
          a.id, a.name, ${actor}, array_agg('config.removed'::text), array_agg(r.address),
          array_agg(jsonb_build_object('kind', r.kind, 'version', r.version))
        )::text
        FROM removed r JOIN pinwork.applications a ON a.id = r.app_id
        GROUP BY a.id
      )
      SELECT r.id, r.size FROM removed r JOIN logged ON logged.id = r.app_id`
    if (removed.length > 0) yield* onRemoved
    return decodeFound(removed)
  }, sql.withTransaction)

  const total = { configs: 0, bytes: 0 }
  for (let after = 0n; ;) {
    const found = decodeFound(
      yield* sql`
        SELECT c.id, c.size FROM pinwork.configs c
        WHERE c.id > ${after} AND (${only}::integer IS NULL OR c.app_id = ${only}) AND ${yield* garbage}
        ORDER BY c.id
        LIMIT ${batchSize}`
    )
    const last = found.at(-1)
    if (last === undefined) return total
    after = last.id
    for (const { size } of dryRun ? found : yield* remove(found.map(({ id }) => id))) {
      total.configs += 1
      total.bytes += size
    }
  }
})
