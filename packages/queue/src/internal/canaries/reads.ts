/** Reads a ref's canaries, and counts what its subjects report. */
import { Canary, InvalidRequest, Limits, Name, NotFound, Page } from "@pinwork/domain"
import type { InApp, LookupError, PageInApp } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { appOf, requireApp } from "../application.ts"
import { type CanaryRow, idsOfRef, selectCanaries } from "./canaryRows.ts"
import { describe } from "./describe.ts"

/** Which of a ref's canaries to read. */
export interface GetOptions extends InApp {
  /** Default: the newest. */
  readonly id?: string | undefined
}

/** A canary can hold two long messages, so this many keep a page to about 4 MiB. */
const pageItems = 200

/** Checks the name of a ref. */
export const checkRef: (ref: string) => Effect.Effect<string, InvalidRequest> = InvalidRequest.validate(Name, "/ref")

const checkId = InvalidRequest.validate(Schema.UndefinedOr(Canary.CanaryId), "/id")
const checkQuery = InvalidRequest.validate(Page.Query)
const isCursor = Schema.is(Canary.CanaryId)
const checkOutcomes = InvalidRequest.validate(
  Schema.Array(Canary.Outcome).check(
    Schema.isMaxLength(Limits.batchItems, { expected: `at most ${Limits.batchItems} items` })
  ),
  "/items"
)
const decodeAppIds = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ id: Schema.Int })))
const decodeCounted = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ counted: Schema.Int })]))

/** Fails unless the application and the ref exist, and gives the application's id. */
export const requireRef = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string,
  ref: string
): Effect.fn.Return<number, LookupError> {
  const [found] = decodeAppIds(
    yield* sql`
      SELECT id FROM pinwork.applications a
      WHERE name = ${app} AND EXISTS (SELECT FROM pinwork.rollouts WHERE app_id = a.id AND ref = ${ref})`
  )
  if (found !== undefined) return found.id
  yield* requireApp(sql, app)
  return yield* new NotFound({ resource: "ref", name: ref })
})

/** One of a ref's canaries, which outlive the ref. */
export const find = Effect.fnUntraced(function* (
  sql: SqlClient,
  ref: string,
  options?: GetOptions
): Effect.fn.Return<CanaryRow, LookupError> {
  const [app, id] = [yield* appOf(options), yield* checkId(options?.id)]
  const which = id === undefined ? sql`ORDER BY id DESC LIMIT 1` : sql`AND id = ${id}`
  const [row] = yield* selectCanaries(sql, sql`${idsOfRef(sql, app, yield* checkRef(ref))} ${which}`)
  if (row !== undefined) return row
  yield* requireRef(sql, app, ref)
  return yield* new NotFound({ resource: "canary", name: id === undefined ? ref : `${ref}#${id}` })
})

/** A page of a ref's canaries, newest first. */
export const list = Effect.fnUntraced(function* (
  sql: SqlClient,
  ref: string,
  query: PageInApp = {}
): Effect.fn.Return<Page.Page<Canary.Canary>, LookupError> {
  const app = yield* appOf(query)
  const { cursor, limit = Page.defaultLimit } = yield* checkQuery(query)
  if (cursor !== undefined && !isCursor(cursor))
    return yield* InvalidRequest.at("/cursor", 'Expected the "next" of a page')
  const size = Math.min(limit, pageItems)
  const older = cursor === undefined ? sql`` : sql`AND id < ${cursor}`
  const rows = yield* selectCanaries(
    sql,
    sql`${idsOfRef(sql, app, yield* checkRef(ref))} ${older} ORDER BY id DESC LIMIT ${size + 1}`
  )
  if (rows.length === 0) yield* requireRef(sql, app, ref)
  const items = rows.slice(0, size).map(describe)
  return { items, next: rows.length > size ? (items.at(-1)?.id ?? null) : null }
})

/** Counts outcomes towards a ref's running canary, and says how many counted. */
export const report = Effect.fnUntraced(function* (
  sql: SqlClient,
  ref: string,
  outcomes: ReadonlyArray<Canary.Outcome>,
  options?: InApp
): Effect.fn.Return<number, LookupError> {
  const items = yield* checkOutcomes(outcomes)
  const appId = yield* requireRef(sql, yield* appOf(options), yield* checkRef(ref))
  const rows = yield* sql`
    SELECT counted FROM pinwork.count_subjects(
      ${appId}, ${ref}, ${items.map(({ subject }) => subject)}::text[], ${items.map(({ address }) => address)}::text[],
      ${`{${items.map(({ ok }) => ok).join()}}`}::text::boolean[]
    )`
  return decodeCounted(rows)[0].counted
})
