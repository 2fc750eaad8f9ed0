/** The queries that read refs and their rollouts. */
import { InvalidRequest, Name, NotFound, type Page, Rollout } from "@pinwork/domain"
import { Pace } from "@pinwork/domain/internal"
import { Batcher } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"
import * as App from "./application.ts"
import * as Documents from "./documents.ts"
import { decodeRollouts, RolloutRow } from "./moves.ts"
import * as Paging from "./paging.ts"

/** Which page of an application's list to read. */
export interface PageInApp extends App.InApp, Page.Query {}

/** Reads a ref with its config. */
export type HeadReader = (ref: string, options?: App.InApp) => Effect.Effect<Rollout.Head, App.LookupError>

/** Checks the name of a ref. */
export const checkRef: (ref: string) => Effect.Effect<string, InvalidRequest> = InvalidRequest.validate(Name, "/ref")

/** The error for a ref that does not exist. */
export const notFound = (name: string): NotFound => new NotFound({ resource: "ref", name })

const isNumber = Schema.is(Rollout.RolloutNumber)
const refPaging = Paging.of("refs", Schema.is(Name))
const historyPaging = Paging.of("rollouts", (key): key is string => isNumber(Number(key)))

const decodeHead = Schema.decodeUnknownSync(Schema.Struct({ ...RolloutRow.fields, ...Documents.columns }))

// The documents that one query brings, however many callers share it.
const sharedBytes = 512 * 1024

interface Wanted {
  readonly app: string
  readonly ref: string
  /** The size of its document, if that is known, and otherwise 0. */
  readonly size: number
}

interface HeadRow {
  readonly app_found: boolean
  readonly number: unknown
  /** The size of a document that did not fit. */
  readonly left_out: number | null
}

/** Concurrent callers share one query, which starts after they asked: a ref is never read from a cache. */
export const makeHeadReader = Effect.fnUntraced(function* (
  sql: SqlClient
): Effect.fn.Return<HeadReader, never, SqlClient | Scope.Scope> {
  const select = (wanted: ReadonlyArray<Wanted>, bytes: number) => sql<HeadRow>`
    SELECT app_found, ref, number, address, message, created_at AS "createdAt", kind, version,
           CASE WHEN fits THEN data END AS data, CASE WHEN NOT fits THEN size END AS left_out
    FROM (
      SELECT *, sum(size) OVER (ORDER BY ordinality) <= ${bytes} AS fits
      FROM pinwork.read_refs(${wanted.map(({ app }) => app)}, ${wanted.map(({ ref }) => ref)}) WITH ORDINALITY,
           LATERAL (SELECT split_part(address, ':', 3)::integer AS size) sized
    ) heads
    ORDER BY ordinality`
  const share = yield* Batcher.make({
    run: (wanted: ReadonlyArray<Wanted>) => select(wanted, sharedBytes),
    inHalves: true
  })
  // Those who were left out ask again, a few at a time. A batcher fills a statement to 4 MiB, which is eight shares.
  const shareLarge = yield* Batcher.make({
    run: (wanted: ReadonlyArray<Wanted>) =>
      Effect.andThen(Pace.giveWay, select(wanted, Num.sumAll(wanted.map(({ size }) => size)))),
    weigh: ({ size }) => 8 * size,
    concurrency: 1
  })

  return Effect.fnUntraced(function* (ref, options) {
    const app = yield* App.nameIn(options)
    let row = yield* share({ app, ref: yield* checkRef(ref), size: 0 })
    while (row.left_out !== null) row = yield* shareLarge({ app, ref, size: row.left_out })
    if (row.number === null) return yield* row.app_found ? notFound(ref) : App.notFound(app)
    const { number, address, message, createdAt, kind, version, data } = decodeHead(row)
    return { ref, number, address, message, createdAt, document: { kind, version, data } }
  })
})

const rollouts = (sql: SqlClient) => sql`
  SELECT r.ref, r.number, c.address, r.message, r.created_at AS "createdAt"
  FROM pinwork.rollouts r JOIN pinwork.configs c ON c.id = r.config_id`

/** How many rollouts fit on a page, which their messages can fill. */
const fitting = (found: ReadonlyArray<Rollout.Rollout>): number => {
  let bytes = 0
  const last = found.findIndex(({ message }) => (bytes += JSON.stringify(message).length) >= Paging.pageBytes)
  return last === -1 ? found.length : last + 1
}

/** A page of refs by name, each as its newest rollout. */
export const list = Effect.fnUntraced(function* (
  sql: SqlClient,
  query?: PageInApp
): Effect.fn.Return<Page.Page<Rollout.Rollout>, App.LookupError> {
  const { after = "", fetch, page } = yield* refPaging(query)
  const app = yield* App.find(sql, query)
  const rows = yield* sql`
    SELECT newest.* FROM pinwork.refs, LATERAL (
      ${rollouts(sql)} WHERE (r.app_id, r.ref, r.number) = (refs.app_id, refs.name, refs.number) LIMIT 1
    ) newest
    WHERE refs.app_id = ${app.id} AND refs.name > ${after}
    ORDER BY refs.name
    LIMIT ${fetch}`
  const found = decodeRollouts(rows)
  return page(found, ({ ref }) => ref, fitting(found))
})

/** A page of a ref's rollouts, newest first. */
export const history = Effect.fnUntraced(function* (
  sql: SqlClient,
  ref: string,
  query?: PageInApp
): Effect.fn.Return<Page.Page<Rollout.Rollout>, App.LookupError> {
  yield* checkRef(ref)
  const { after, fetch, page } = yield* historyPaging(query)
  const app = yield* App.find(sql, query)
  const rows = yield* sql`
    ${rollouts(sql)}
    WHERE r.app_id = ${app.id} AND r.ref = ${ref} ${after === undefined ? sql`` : sql`AND r.number < ${Number(after)}`}
    ORDER BY r.number DESC
    LIMIT ${fetch}`
  // A cursor is only ever given out when an older rollout follows, so no rows means no ref.
  if (rows.length === 0) return yield* notFound(ref)
  const found = decodeRollouts(rows)
  return page(found, ({ number }) => String(number), fitting(found))
})
