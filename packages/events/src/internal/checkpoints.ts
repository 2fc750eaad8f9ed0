/** The rows that remember how far each consumer has read. */
import { Event } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"

/** A consumer's name is its own within its application, or among those that belong to none. */
export interface Key {
  readonly name: string
  readonly appId: number | null
}

const Row = Schema.Struct({
  id: Schema.String,
  name: Schema.String,
  app: Schema.NullOr(Schema.String),
  position: Event.Position,
  updatedAt: Schema.DateTimeUtcFromDate
})

/** A consumer as it is stored. */
export type Saved = typeof Row.Type

type Query<A> = Effect.Effect<A, SqlError>

const decode = Schema.decodeUnknownSync(Schema.Array(Row))
const first = Effect.map((rows: ReadonlyArray<unknown>) => decode(rows)[0])
const anyRow = Effect.map((rows: ReadonlyArray<unknown>) => rows.length > 0)

const columns = (sql: SqlClient): Fragment => sql`
  c.id::text, c.name, (SELECT name FROM pinwork.applications WHERE id = c.app_id) AS app,
  c.position::text, c.updated_at AS "updatedAt"`

const is = (sql: SqlClient, { name, appId }: Key): Fragment =>
  sql`c.name = ${name} AND c.app_id IS NOT DISTINCT FROM ${appId}`

/** A consumer as clients see it. */
export const withLag = ({ name, app, position, updatedAt }: Saved, head: Event.Position): Event.Consumer => ({
  name,
  app,
  position,
  lag: Math.max(0, Number(BigInt(head) - BigInt(position))),
  updatedAt
})

/** A consumer, if it exists. */
export const find = (sql: SqlClient, key: Key): Query<Saved | undefined> =>
  first(sql`SELECT ${columns(sql)} FROM pinwork.consumers c WHERE ${is(sql, key)}`)

/** An application's consumers, or everyone's, after an id. */
export const list = (sql: SqlClient, appId: number | null, after: string, limit: number): Query<ReadonlyArray<Saved>> =>
  sql`
    SELECT ${columns(sql)} FROM pinwork.consumers c
    WHERE c.id > ${after} AND (${appId}::integer IS NULL OR c.app_id = ${appId})
    ORDER BY c.id
    LIMIT ${limit}`.pipe(Effect.map(decode))

/** Makes a consumer, unless somebody just did. */
export const create = (sql: SqlClient, { name, appId }: Key, position: string): Query<unknown> => sql`
  INSERT INTO pinwork.consumers (name, app_id, position) VALUES (${name}, ${appId}, ${position}) ON CONFLICT DO NOTHING`

/** Sets a position, making the consumer if need be. Gives nothing if it is not at `expect`. */
export const save = (
  sql: SqlClient,
  key: Key,
  position: string,
  expect: string | undefined
): Query<Saved | undefined> =>
  first(sql`
    SELECT ${columns(sql)} FROM pinwork.save_checkpoint(${key.name}, ${key.appId}, ${position}, ${expect ?? null}) c`)

/** Moves a consumer that is still at `from`, and tells whether it was. */
export const advance = (sql: SqlClient, key: Key, from: string, to: string): Query<boolean> =>
  anyRow(sql`
    UPDATE pinwork.consumers c SET position = ${to}, updated_at = now()
    WHERE ${is(sql, key)} AND c.position = ${from}
    RETURNING 1`)

/** Removes a consumer, and tells whether it existed. */
export const remove = (sql: SqlClient, key: Key): Query<boolean> =>
  anyRow(sql`DELETE FROM pinwork.consumers c WHERE ${is(sql, key)} RETURNING 1`)
