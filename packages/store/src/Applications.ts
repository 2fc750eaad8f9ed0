import { Address, Application, Conflict, InvalidRequest, Name, type Page } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as App from "./internal/application.ts"
import { ConfigCache } from "./internal/ConfigCache.ts"
import * as Paging from "./internal/paging.ts"

/** An application, and whether this call made it. */
export interface Ensured {
  readonly application: Application.Application
  readonly created: boolean
}

const paging = Paging.of("applications", Schema.is(Name))
const checkEnsure = InvalidRequest.validate(Schema.Struct({ app: Name, hash: Schema.optional(Address.Algorithm) }))
const checkName = InvalidRequest.validate(Name, "/app")

const decodeRows = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ ...Application.Application.fields, createdAt: Schema.DateTimeUtcFromDate }))
)

/** Postgres refused a deletion because of a foreign key, which can only be one of the user's own. */
const explainReference = (name: string, error: SqlError): Conflict | SqlError => {
  const { cause } = error.reason
  if (!Predicate.hasProperty(cause, "code") || !["23503", "23001"].includes(String(cause.code))) return error
  const table = Predicate.hasProperty(cause, "table") ? `table ${JSON.stringify(cause.table)}` : "another table"
  return new Conflict({ message: `Rows of ${table} refer to what application "${name}" owns. Remove them first` })
}

/** The tenants. Each owns its configs, refs and jobs, and shares none. */
export class Applications extends Context.Service<
  Applications,
  {
    /** Makes an application unless it exists. Its `hash`, `xxh3` unless given, and its `partition` are then fixed. */
    ensure(
      name: string,
      options?: { readonly hash?: Address.Algorithm | undefined; readonly partition?: number | undefined }
    ): Effect.Effect<Ensured, Conflict | InvalidRequest | SqlError>
    get(name: string): Effect.Effect<Application.Application, App.LookupError>
    /** A page of applications, by name. */
    list(query?: Page.Query): Effect.Effect<Page.Page<Application.Application>, InvalidRequest | SqlError>
    /** Removes an application with all it owns, in one transaction. Its events stay until retention takes them. */
    remove(name: string): Effect.Effect<void, Conflict | App.LookupError>
  }
>()("pinwork/store/Applications") {
  static readonly layer: Layer.Layer<Applications, never, SqlClient> = Layer.effect(
    Applications,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const cache = yield* ConfigCache
      const columns = sql`name, hash, created_at AS "createdAt"`

      const find = (name: string) =>
        Effect.map(sql`SELECT ${columns} FROM pinwork.applications WHERE name = ${name}`, (rows) => decodeRows(rows)[0])

      const ensure = Effect.fn("Applications.ensure")(function* (name: string, options?: { readonly hash?: unknown }) {
        const { hash } = yield* checkEnsure({ app: name, hash: options?.hash })
        // Looking first spends no id on an application that exists. Losing the race to insert means looking again.
        for (;;) {
          const found = yield* find(name)
          if (found !== undefined) {
            if (hash === undefined || hash === found.hash) return { application: found, created: false }
            return yield* new Conflict({
              message: `Application "${name}" hashes with ${found.hash} for good. Use another name for ${hash}`
            })
          }
          const [made] = decodeRows(
            yield* sql`
              WITH made AS (
                INSERT INTO pinwork.applications (name, hash) VALUES (${name}, ${hash ?? "xxh3"})
                ON CONFLICT (name) DO NOTHING RETURNING *
              )
              SELECT ${columns}, pinwork.append_events(
                id, name, ${yield* Actor}, '{app.created}', ARRAY[name], ARRAY[jsonb_build_object('hash', hash)]
              )::text FROM made`
          )
          if (made !== undefined) return { application: made, created: true }
        }
      })

      const get = Effect.fn("Applications.get")(function* (name: string) {
        return (yield* find(yield* checkName(name))) ?? (yield* App.notFound(name))
      })

      const list = Effect.fn("Applications.list")(function* (query?: Page.Query) {
        const { after = "", fetch, page } = yield* paging(query)
        const rows =
          yield* sql`SELECT ${columns} FROM pinwork.applications WHERE name > ${after} ORDER BY name LIMIT ${fetch}`
        return page(decodeRows(rows), ({ name }) => name)
      })

      const remove = Effect.fn("Applications.remove")(
        function* (name: string) {
          if ((yield* checkName(name)) === Application.defaultName) {
            return yield* new Conflict({ message: 'The application "default" always exists. Delete its refs instead' })
          }
          const { id } = yield* App.seize(sql, { app: name })
          // Rollouts go first: a cascade would reach the configs while rollouts still refer to them.
          yield* sql`DELETE FROM pinwork.refs WHERE app_id = ${id}`
          yield* sql`DELETE FROM pinwork.applications WHERE id = ${id}`
          yield* sql`
            SELECT pinwork.append_events(${id}, ${name}, ${yield* Actor}, '{app.deleted}', ${[name]}, '{"{}"}')`
          yield* cache.clear
        },
        (effect, name) =>
          Effect.catchTag(sql.withTransaction(effect), "SqlError", (error) =>
            Effect.fail(explainReference(name, error))
          )
      )

      return Applications.of({ ensure, get, list, remove })
    })
  ).pipe(Layer.provide(ConfigCache.layer))
}
