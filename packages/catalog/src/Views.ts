/** One SQL view per kind, with a typed column per field, in the schemas `pinwork_configs` and `pinwork_jobs`, or `NAME_…`. */
import type { Catalog } from "@pinwork/domain"
import { type RowDecodeError, Rows } from "@pinwork/postgres"
import { PartitionSchema, SchemaName } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { migratedClient } from "./internal/migratedClient.ts"
import { type Definition, definitionOf, schemaOf, sections, toTimestamp } from "./internal/views/definition.ts"
import { identifier, literal } from "./internal/views/quote.ts"
import type { NotMigrated } from "./NotMigrated.ts"

export type { Definition }

/** A view has to be dropped, and something of the user's is built on it. Or the views' schema is another `installation`. */
export class ViewInUse extends Schema.TaggedError<ViewInUse>()("ViewInUse", {
  view: Schema.String,
  installation: Schema.optionalKey(Schema.Boolean)
}) {
  override get message(): string {
    if (this.installation) return `The views belong in ${this.view}, but that schema holds an installation of Pinwork`
    return `${this.view} has to be dropped, but other objects depend on it. Drop those first; nothing was changed`
  }
}

/** The views that exist after a `sync`, and the quoted names of those whose kind is gone. */
export interface Synced {
  readonly views: ReadonlyArray<Definition>
  readonly dropped: ReadonlyArray<string>
}

// Tells these views from any that a user keeps beside them.
const mark = "Made by `pinwork views`"

const definitions = (catalog: Catalog.Catalog, home: string, added: number): ReadonlyArray<Definition> =>
  sections.flatMap((section) => catalog[section].variants.map((variant) => definitionOf(home, section, variant, added)))

const schemasOf = (home: string): ReadonlyArray<string> => sections.map((section) => schemaOf(home, section))

/** A view's name as a query writes it. */
export const nameOf = (view: Pick<Definition, "schema" | "name">): string => `${view.schema}.${identifier(view.name)}`

const marking = (view: Definition): string => `COMMENT ON VIEW ${nameOf(view)} IS ${literal(mark)}`

/** The SQL that makes the views, over as many added `partitions`, for a migration tool of your own. Throws if `schema` is no schema's name. */
export const script = (
  catalog: Catalog.Catalog,
  options?: { readonly schema?: string | undefined; readonly partitions?: number | undefined }
): string => {
  const home = options?.schema ?? SchemaName.defaultName
  const fault = SchemaName.faultOf(home)
  if (fault !== undefined) throw new TypeError(`Cannot use that schema name: ${fault}`)
  return [
    ...schemasOf(home).flatMap((schema) => [`CREATE SCHEMA IF NOT EXISTS ${schema}`, toTimestamp(schema)]),
    ...definitions(catalog, home, options?.partitions ?? 0).flatMap((view) => [view.sql, marking(view)])
  ]
    .map((statement) => `${statement};`)
    .join("\n\n")
}

const hasCode =
  (code: string) =>
  ({ reason }: SqlError): boolean =>
    Predicate.hasProperty(reason.cause, "code") && reason.cause.code === code

const decodeView = Rows.decoder(Schema.Struct({ name: Schema.String }), {
  table: "pg_class",
  key: "name"
})

/** Brings the views in line with the catalog, in one transaction. A view keeps its grants unless a column must change. */
export const sync: (
  catalog: Catalog.Catalog
) => Effect.Effect<Synced, ViewInUse | NotMigrated | RowDecodeError | SqlError, SqlClient> = Effect.fn("Views.sync")(
  function* (catalog) {
    const sql = yield* migratedClient
    const home = SchemaName.of(sql)
    const views = definitions(catalog, home, (yield* PartitionSchema.added(sql)).length)
    const run = (statement: string) => sql.unsafe(statement).unprepared
    const drop = (view: string) =>
      Effect.catchIf(run(`DROP VIEW ${view}`), hasCode("2BP01"), () => new ViewInUse({ view }))

    const replace = (view: Definition) =>
      sql.withTransaction(run(view.sql)).pipe(
        // Postgres replaces a view only by one that keeps its columns.
        Effect.catchIf(hasCode("42P16"), () => Effect.andThen(drop(nameOf(view)), run(view.sql))),
        Effect.andThen(run(marking(view)))
      )

    return yield* Effect.gen(function* () {
      yield* sql`SELECT FROM pg_advisory_xact_lock(hashtextextended('pinwork.views', 0))`
      const existing: Array<string> = []
      for (const schema of schemasOf(home)) {
        // Asking first lets a role that was given the schemas, but may not create one, make the views.
        const missing = yield* sql`SELECT 1 WHERE to_regnamespace(${schema}) IS NULL`
        if (missing.length > 0) yield* run(`CREATE SCHEMA ${schema}`)
        const taken = yield* sql`SELECT 1 WHERE to_regclass(${`${schema}.event_batches`}) IS NOT NULL`
        if (taken.length > 0) return yield* new ViewInUse({ view: schema, installation: true })
        yield* run(toTimestamp(schema))
        const found = yield* Rows.all(decodeView)(sql`
          SELECT relname::text AS name FROM pg_class
          WHERE relnamespace = to_regnamespace(${schema}) AND obj_description(oid, 'pg_class') = ${mark}
          ORDER BY 1`)
        existing.push(...found.map(({ name }) => nameOf({ schema, name })))
      }
      const wanted = new Set(views.map(nameOf))
      const dropped = existing.filter((name) => !wanted.has(name))
      yield* Effect.forEach(dropped, drop)
      yield* Effect.forEach(views, replace)
      return { views, dropped }
    }).pipe(sql.withTransaction)
  }
)
