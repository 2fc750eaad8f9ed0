import type { Variant } from "@pinwork/domain"
import { PartitionSchema, SchemaName } from "@pinwork/postgres/internal"
import { type ColumnType, columnsOf } from "./columns.ts"
import { fitted, identifier, literal } from "./quote.ts"

/** Each has a Postgres schema for its views, since a config and a job may have the same kind. */
export const sections = ["configs", "jobs"] as const

type Section = (typeof sections)[number]

/** The schema of a section's views, as SQL writes it, for the installation in the schema `home`. */
export const schemaOf = (home: string, section: Section): string =>
  home === SchemaName.defaultName ? `${home}_${section}` : identifier(`${home}_${section}`)

const sources = {
  configs: {
    from: "pinwork.configs r JOIN pinwork.applications a ON a.id = r.app_id",
    data: "(r.document -> 'data')",
    common: { _id: "r.id", _app: "a.name", _address: "r.address", _version: "r.version", _created_at: "r.created_at" }
  },
  jobs: {
    from: "pinwork.all_jobs r LEFT JOIN pinwork.configs c ON c.id = r.config_id",
    data: "r.payload",
    common: {
      _id: "r.id",
      _app: "r.app",
      _queue: "r.queue",
      _state: "r.state",
      _config: "c.address",
      _attempt: "r.attempt",
      _version: "r.version",
      _created_at: "r.created_at",
      _run_at: "r.run_at",
      _finished_at: "r.finished_at",
      _result: "r.result"
    }
  }
}

/** A cast that gives null where Postgres would fail. Postgres 15 cannot ask beforehand whether a day exists. */
export const toTimestamp = (schema: string): string =>
  `CREATE OR REPLACE FUNCTION ${schema}.to_timestamptz(value text) RETURNS timestamptz LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
  RETURN CASE WHEN value ~* '^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ].*(Z|[+-][0-9]{2}(:?[0-9]{2})?)$' THEN value::timestamptz END;
EXCEPTION WHEN data_exception THEN
  RETURN NULL;
END
$$`

const decimal = "'^(-?[0-9]{1,255}([.][0-9]{1,255})?([eE][-+]?[0-9]{1,3})?|NaN|-?Infinity)$'"

// Every cast is guarded: one corrupt row must give a null, and not break each query of the view.
const expression = (schema: string, data: string, field: string, type: ColumnType): string => {
  const json = `(${data} -> ${literal(field)})`
  const text = `(${data} ->> ${literal(field)})`
  switch (type) {
    case "jsonb":
      return json
    case "text":
      return text
    case "boolean":
      return `CASE jsonb_typeof${json} WHEN 'boolean' THEN ${json}::boolean END`
    case "bigint":
      return `CASE WHEN ${text} ~ '^-?[0-9]{1,18}$' THEN ${text}::bigint END`
    case "numeric":
      return `CASE WHEN ${text} ~ ${decimal} THEN ${text}::numeric END`
    case "timestamptz":
      return `${schema}.to_timestamptz${text}`
  }
}

/** A kind's view. */
export interface Definition {
  readonly kind: string
  readonly schema: string
  readonly name: string
  /** The column of each field. */
  readonly columns: ReadonlyArray<{ readonly field: string; readonly name: string; readonly type: ColumnType }>
  /** The statement that creates or replaces it. */
  readonly sql: string
}

/** The view of a kind: its own columns start with `_`, and the fields follow. It covers the `added` partitions too. */
export const definitionOf = (home: string, section: Section, variant: Variant.Any, added: number): Definition => {
  const { from, data, common } = sources[section]
  const own = { ...common, _data: data }
  const schema = schemaOf(home, section)
  const name = fitted(variant.kind)
  const columns = Array.from(columnsOf(variant), ([field, type]) => ({
    field,
    name: fitted(field, Object.keys(own)),
    type
  }))
  const selected = [
    ...Object.entries(own).map(([column, value]) => `${value} AS ${column}`),
    ...columns.map((column) => `${expression(schema, data, column.field, column.type)} AS ${identifier(column.name)}`)
  ]
  const parts = Array.from({ length: added + 1 }, (_, partition) =>
    [
      `SELECT\n  ${selected.join(",\n  ")}`,
      `FROM ${SchemaName.rewrite(from, PartitionSchema.nameOf(home, partition))}`,
      `WHERE r.kind = ${literal(variant.kind)}`
    ].join("\n")
  )
  // The barrier keeps a reader who was granted one kind's view from seeing the rows of others through a function.
  const sql = `CREATE OR REPLACE VIEW ${schema}.${identifier(name)} WITH (security_barrier) AS\n${parts.join("\nUNION ALL\n")}`
  return { kind: variant.kind, schema, name, columns, sql }
}
