/** How applications are placed. Their rows are in their partitions, and `app_placements` says which. */
import { Application, Conflict, InvalidRequest, Name, Page, Partition } from "@pinwork/domain"
import { Applications } from "@pinwork/store"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { routed, type Routing } from "../routed.ts"
import { numbered } from "./numbered.ts"

const checkName = InvalidRequest.validate(Name, "/app")
const checkQuery = InvalidRequest.validate(Schema.Struct({ ...Page.Query.fields, cursor: Schema.optional(Name) }))

const decode = Schema.decodeUnknownSync(
  Schema.Array(
    Schema.Struct({
      ...Application.Application.fields,
      createdAt: Schema.DateTimeUtcFromDate,
      partition: Partition.PartitionNumber
    })
  )
)
const decodeNumber = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ number: Schema.Int })]))

const columns = (sql: SqlClient) => sql`app AS name, hash, created_at AS "createdAt", partition`

const placed = (sql: SqlClient, name: string, locking: "" | "FOR KEY SHARE" | "FOR UPDATE" = "") =>
  Effect.map(
    sql`SELECT ${columns(sql)} FROM pinwork.app_placements WHERE app = ${name} ${sql.literal(locking)}`,
    (rows) => decode(rows)[0]
  )

/** Partition 0 is left out, since on Citus it is on the coordinator. */
const emptiest = (sql: SqlClient) =>
  Effect.map(
    sql`
      SELECT number FROM pinwork.partition_schemas LEFT JOIN pinwork.app_placements ON partition = number
      WHERE installed IS NOT NULL GROUP BY number ORDER BY count(app), number LIMIT 1`,
    (rows) => decodeNumber(rows)[0].number
  )

const ensure = ({ router, home, at }: Routing<Applications["Service"]>): Applications["Service"]["ensure"] =>
  Effect.fnUntraced(function* (name, { partition: asked, ...options } = {}) {
    const { sql } = router.home
    if (asked !== undefined) yield* numbered(router, asked)
    if ((yield* router.refresh).length === 1) return yield* home.ensure(name, options)
    yield* checkName(name)

    return yield* Effect.gen(function* () {
      // New applications are placed one at a time, so that each sees the last.
      const lock = sql`SELECT FROM pg_advisory_xact_lock(hashtextextended('pinwork.app_placements', 0))`
      const find = placed(sql, name, "FOR KEY SHARE")
      const found = (yield* find) ?? (yield* Effect.andThen(lock, find))
      const partition = found?.partition ?? asked ?? (yield* emptiest(sql))
      if (asked !== undefined && asked !== partition) {
        return yield* new Conflict({ message: `Application "${name}" is in partition ${partition} for good` })
      }
      const { application, created } = yield* at(yield* numbered(router, partition), (apps) =>
        apps.ensure(name, options)
      )
      // Partition 0 has a trigger for this.
      if (found === undefined && partition > 0) {
        yield* sql`
          INSERT INTO pinwork.app_placements (app, partition, hash, created_at)
          VALUES (${name}, ${partition}, ${application.hash}, ${DateTime.toDate(application.createdAt)})`
      }
      return { application: { ...application, partition }, created }
    }).pipe(sql.withTransaction)
  })

/** `Applications`. */
export const applications = routed(Applications, Applications.layer, {
  ensure,
  get: ({ router, home }) =>
    Effect.fnUntraced(function* (name) {
      return (yield* placed(router.home.sql, yield* checkName(name))) ?? (yield* home.get(name))
    }),
  list: ({ router, home }) =>
    Effect.fnUntraced(function* (query = {}) {
      const { sql } = router.home
      if ((yield* router.refresh).length === 1) return yield* home.list(query)
      const { cursor = "", limit = Page.defaultLimit } = yield* checkQuery(query)
      const found = decode(
        yield* sql`SELECT ${columns(sql)} FROM pinwork.app_placements WHERE app > ${cursor} ORDER BY app LIMIT ${limit + 1}`
      )
      return { items: found.slice(0, limit), next: found.length > limit ? (found[limit - 1]?.name ?? null) : null }
    }),
  remove: ({ router, home, at }) =>
    Effect.fnUntraced(function* (name) {
      const { sql } = router.home
      const partition = (yield* placed(sql, yield* checkName(name), "FOR UPDATE"))?.partition ?? 0
      if (partition === 0) return yield* home.remove(name)
      yield* at(yield* numbered(router, partition), ({ remove }) => remove(name))
      yield* sql`DELETE FROM pinwork.app_placements WHERE app = ${name}`
    }, router.home.sql.withTransaction)
})
