/** What goes to `pinwork.run_in_transaction`, and what comes back. Types are as Pinwork's own driver has them. */
import * as PgTypes from "@effect/sql-pg/PgTypes"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"

/** A statement as that function takes it: a format string, and the values that it quotes. */
export type Request = readonly [template: string, values: string]

/** The transaction that a call ran in, and the statement's rows. */
export interface Answer {
  readonly xid: string
  readonly rows: ReadonlyArray<Record<string, unknown>>
}

/** A string or a null has no type, so that Postgres infers one from the statement. */
const typeOf = (value: unknown): string | undefined => {
  if (Array.isArray(value)) {
    const types = new Set(value.map(typeOf))
    const widest = ["float8", "int8", ...types].find((type) => type !== undefined && types.has(type))
    return widest && `${widest}[]`
  }
  if (Predicate.isString(value) || Predicate.isNullish(value)) return undefined
  if (Predicate.isBoolean(value)) return "bool"
  if (Predicate.isBigInt(value)) return "int8"
  if (Predicate.isNumber(value)) return value === (value | 0) ? "int4" : Number.isSafeInteger(value) ? "int8" : "float8"
  if (value instanceof Date) return "timestamptz"
  if (value instanceof Uint8Array) return "bytea"
  throw new TypeError("This kind of parameter cannot be sent through another library's transaction")
}

const textOf = (value: unknown): string | null => {
  if (Predicate.isNullish(value)) return null
  if (Array.isArray(value)) return `{${value.map(elementOf).join()}}`
  if (value instanceof Date) return value.toISOString()
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString("hex")}`
  return String(value).toWellFormed()
}

const elementOf = (value: unknown): string => {
  const text = textOf(value)
  return text === null ? "NULL" : `"${text.replaceAll(/[\\"]/g, "\\$&")}"`
}

/** Writes a statement out. Its text is Pinwork's own, where `$` and a number is always a parameter. */
export const request = (text: string, params: ReadonlyArray<unknown>): Request => [
  text.replaceAll(/%|\$(\d+)/g, (_, place: string | undefined) => {
    if (place === undefined) return "%%"
    const type = typeOf(params[Number(place) - 1])
    return type === undefined ? `(%${place}$L)` : `(%${place}$L::${type})`
  }),
  JSON.stringify(params.map(textOf))
]

const Values = Schema.Array(Schema.Unknown)
const decodeValues = Schema.decodeUnknownSync(Values)
const decodeAnswer = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.String, Schema.Array(Schema.String), Schema.Array(Schema.Uint8Array)])
)

const recordOf = (bytes: Uint8Array): unknown => Result.getOrThrow(PgTypes.decode(bytes, PgTypes.OID.record, 1))

/** Reads what a `Transaction` resolved to. The one column is taken by position, since a library may have renamed it. */
export const answer = (result: unknown): Answer => {
  const rows = Predicate.hasProperty(result, "rows") ? result.rows : result
  const row: unknown = Array.isArray(rows) ? rows[0] : undefined
  const [hex] = Predicate.isObjectOrArray(row) ? Object.values(row) : []
  if (!Predicate.isString(hex)) throw new TypeError("A transaction's query must resolve to the rows, or to { rows }")

  const [xid, names, records] = decodeAnswer(recordOf(Buffer.from(hex, "hex")))
  return {
    xid,
    rows: records.map((bytes) => {
      const values = decodeValues(recordOf(bytes))
      return Object.fromEntries(names.map((name, at) => [name, values[at]]))
    })
  }
}
