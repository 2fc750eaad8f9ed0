/** The steps of moving refs, for one rollout and for a manifest alike. They run in one transaction, in this order. */
import { Address, RefMoved, Rollout } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Owner } from "./application.ts"

/** Where a ref stands. */
export interface Position {
  readonly number: number
  readonly address: Address.Address
}

/** A ref, and the stored config that it is to point to. */
export interface Move {
  readonly ref: string
  readonly address: Address.Address
}

/** A rollout as a query gives it. */
export const RolloutRow = Schema.Struct({ ...Rollout.Rollout.fields, createdAt: Schema.DateTimeUtcFromDate })

/** Decodes the rows of a query for rollouts. */
export const decodeRollouts: (rows: unknown) => ReadonlyArray<Rollout.Rollout> = Schema.decodeUnknownSync(
  Schema.Array(RolloutRow)
)

const decodeAddresses = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ address: Address.Address })))
const decodePositions = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ ref: Schema.String, number: Schema.Int, address: Address.Address }))
)

/** Which of these configs are not stored. With `hold`, the others are kept from collection until the commit. */
export const missingConfigs = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: Owner,
  addresses: Iterable<Address.Address>,
  { hold }: { readonly hold: boolean }
): Effect.fn.Return<Array<Address.Address>, SqlError> {
  const rows = yield* sql`
    SELECT address FROM unnest(${[...new Set(addresses)]}::text[]) AS wanted (address)
    WHERE NOT EXISTS (
      SELECT FROM pinwork.configs WHERE id = (SELECT pinwork.find_config(${app.id}, wanted.address))
      ${sql.literal(hold ? "FOR KEY SHARE" : "")}
    )`
  return decodeAddresses(rows).map(({ address }) => address)
})

/** Where each of these refs stands, if it exists. */
export const positions = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: Owner,
  refs: ReadonlyArray<string>
): Effect.fn.Return<Map<string, Position>, SqlError> {
  const rows = yield* sql`
    SELECT wanted.ref, r.number, (SELECT address FROM pinwork.configs WHERE id = r.config_id)
    FROM unnest(${refs}::text[]) AS wanted (ref), LATERAL (
      SELECT number, config_id FROM pinwork.rollouts WHERE app_id = ${app.id} AND ref = wanted.ref
      ORDER BY number DESC LIMIT 1
    ) r`
  return new Map(decodePositions(rows).map((row) => [row.ref, row]))
})

/**
 * Locks refs, whether or not they exist, checks what the caller expects of them, and tells where they stand.
 * Everyone locks by name, so two commits never deadlock. The upsert takes each lock without rewriting the row.
 */
export const lock = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: Owner,
  refs: ReadonlyArray<string>,
  expect: ReadonlyArray<readonly [ref: string, number: number]>
): Effect.fn.Return<Map<string, Position>, RefMoved | SqlError> {
  const names = [...new Set([...refs, ...expect.map(([ref]) => ref)])].sort()
  yield* sql`
    INSERT INTO pinwork.refs (app_id, name) SELECT ${app.id}, unnest(${names}::text[])
    ON CONFLICT (app_id, name) DO UPDATE SET number = refs.number WHERE false`
  const found = yield* positions(sql, app, names)
  for (const [ref, expected] of expect) {
    const actual = found.get(ref)?.number ?? 0
    if (actual !== expected) return yield* new RefMoved({ ref, expected, actual })
  }
  return found
})

/** Aborts the canaries of locked refs that have just moved or gone. */
export const abortCanaries = (
  sql: SqlClient,
  app: Owner,
  refs: ReadonlyArray<string>
): Effect.Effect<unknown, SqlError> =>
  Actor.use((actor) => sql`SELECT pinwork.abort_overtaken_canaries(${app.id}, ${actor}, ${refs})`)

/** Gives each locked ref its next rollout, and logs them. */
export const apply = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: Owner,
  moves: ReadonlyArray<Move>,
  message: string | undefined
): Effect.fn.Return<ReadonlyArray<Rollout.Rollout>, SqlError> {
  const rows = yield* sql<{ readonly ref: string; readonly canary: true | null }>`
    WITH moves AS (
      SELECT ref, address, pinwork.find_config(${app.id}, address) AS config_id,
             (SELECT number + 1 FROM pinwork.refs WHERE app_id = ${app.id} AND name = ref) AS number,
             ${message ?? null}::text AS message, statement_timestamp() AS created_at
      FROM unnest(${moves.map(({ ref }) => ref)}::text[], ${moves.map(({ address }) => address)}::text[])
        AS m (ref, address)
    ), counted AS (
      -- An upsert finds each row by its key, where an UPDATE's join could be planned as a scan.
      INSERT INTO pinwork.refs (app_id, name, number) SELECT ${app.id}, ref, number FROM moves
      ON CONFLICT (app_id, name) DO UPDATE SET number = excluded.number
    ), inserted AS (
      INSERT INTO pinwork.rollouts (app_id, ref, number, config_id, message, created_at)
      SELECT ${app.id}, ref, number, config_id, message, created_at FROM moves
    ), logged AS (
      SELECT pinwork.append_events(
        ${app.id}, ${app.name}, ${yield* Actor}, array_agg('rollout.created'::text), array_agg(ref),
        array_agg(jsonb_build_object('number', number, 'address', address))
      )::text
      FROM moves
    )
    SELECT ref, number, address, created_at AS "createdAt",
           (SELECT true FROM pinwork.ref_canaries c WHERE c.app_id = ${app.id} AND c.ref = moves.ref AND state = 'running') AS canary
    FROM moves, logged ORDER BY ref COLLATE "C"`
  const tried = rows.filter(({ canary }) => canary).map(({ ref }) => ref)
  if (tried.length > 0) yield* abortCanaries(sql, app, tried)
  // Read back, the message would be in memory once for each ref.
  return decodeRollouts(rows.map((row) => ({ ...row, message: message ?? null })))
})
