/** The queries that read configs. */
import { Address, type Config, InvalidRequest, Job, NotFound, type Page } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as App from "./application.ts"
import * as Documents from "./documents.ts"
import * as Paging from "./paging.ts"

/** Which configs to list. */
export interface ConfigQuery extends App.InApp, Page.Query {
  readonly kind?: string | undefined
}

const paging = Paging.of("configs", Address.is)
const checkKind = InvalidRequest.validate(Schema.UndefinedOr(Job.Kind), "/kind")

const decodeRow = Schema.decodeUnknownSync(
  Schema.Struct({ address: Address.Address, created_at: Schema.DateTimeUtcFromDate, ...Documents.columns })
)

const toConfig = (row: unknown): Config.StoredConfig => {
  const { address, created_at, ...document } = decodeRow(row)
  const { digest, size } = Address.parts(address)
  return { address, digest, size, createdAt: created_at, document }
}

/** The config at an address or a ref, in one query. */
export const find = Effect.fnUntraced(function* (
  sql: SqlClient,
  app: string,
  addressOrRef: string
): Effect.fn.Return<Config.StoredConfig, NotFound | SqlError> {
  const [row] = yield* sql<{ readonly address: unknown }>`
    SELECT c.address, c.created_at, c.kind, c.version, c.document -> 'data' AS data
    FROM pinwork.applications a
    LEFT JOIN pinwork.configs c ON c.id = (SELECT pinwork.find_config(a.id, ${addressOrRef}))
    WHERE a.name = ${app}`
  if (row === undefined) return yield* App.notFound(app)
  if (row.address !== null) return toConfig(row)
  return yield* new NotFound({ resource: Address.is(addressOrRef) ? "config" : "ref", name: addressOrRef })
})

/** A page of configs by address. Documents past the page's size in bytes are never fetched. */
export const list = Effect.fnUntraced(function* (
  sql: SqlClient,
  query: ConfigQuery = {}
): Effect.fn.Return<Page.Page<Config.StoredConfig>, App.LookupError> {
  const { after, fetch, page } = yield* paging(query)
  const kind = yield* checkKind(query.kind)
  const app = yield* App.find(sql, query)
  const { digest, size } = after === undefined ? { digest: "", size: 0 } : Address.parts(after)
  const rows = yield* sql<{ readonly fits: boolean }>`
    SELECT address, created_at, kind, version, fits, CASE WHEN fits THEN document -> 'data' END AS data
    FROM (
      SELECT *, sum(size) OVER (ORDER BY digest, size ROWS UNBOUNDED PRECEDING) - size < ${Paging.pageBytes} AS fits
      FROM pinwork.configs
      WHERE app_id = ${app.id} AND (digest, size) > (${digest}, ${size})
        ${kind === undefined ? sql`` : sql`AND kind = ${kind}`}
      ORDER BY digest, size
      LIMIT ${fetch}
    ) page
    ORDER BY digest, size`
  return page(rows.map(toConfig), ({ address }) => address, rows.filter(({ fits }) => fits).length)
})
