import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type * as SchemaAST from "effect/SchemaAST"
import * as SchemaParser from "effect/SchemaParser"
import * as Issue from "../Issue.ts"
import { unknownField } from "./explain.ts"
import { seeksEveryFault } from "./faultSearch.ts"
import type { Outcome, StoredShape } from "./variantTypes.ts"

const strict: SchemaAST.ParseOptions = { errors: "all", onExcessProperty: "error" }
const lenient: SchemaAST.ParseOptions = { errors: "all", onExcessProperty: "ignore" }

/** Reads and writes one stored version through the JSON form of an Effect Schema. */
export const schemaShape = (schema: Schema.Codec<unknown, unknown>): StoredShape => {
  const codec = Schema.toCodecJson(schema)
  const decode = SchemaParser.decodeUnknownResult(codec, { ...strict, errors: "first" })
  const decodeThroughout = SchemaParser.decodeUnknownResult(codec, strict)
  const encode = SchemaParser.encodeUnknownResult(codec)
  return {
    schema,
    decode: (data) => {
      const quick = decode(data)
      const result = Result.isFailure(quick) && seeksEveryFault(data) ? decodeThroughout(data) : quick
      return Result.mapError(result, (issue) => Issue.fromSchema(issue, data))
    },
    encode: (value, excess) =>
      Result.mapError(encode(value, excess === "refuse" ? strict : lenient), (issue) => Issue.fromSchema(issue, value)),
    jsonSchema: () => {
      const { schema: root, definitions } = Schema.toJsonSchemaDocument(schema, { onExcessProperty: "error" })
      return Object.keys(definitions).length === 0 ? root : { ...root, $defs: definitions }
    }
  }
}

/** The schema of a version without fields. An empty Struct would not do: it accepts anything but null. */
export const noFields: Schema.Codec<unknown, unknown> = Schema.Record(
  Schema.String,
  Schema.Never.annotate({ message: unknownField })
)

/** Turns a rule written like a Schema filter into one that lists issues. */
export const fromFilter = (filter: (value: never) => Schema.FilterOutput): ((value: unknown) => Outcome<unknown>) => {
  // A rule is only ever given a decoded value of the newest version, which is the type it was written for.
  const check = SchemaParser.decodeUnknownResult(
    Schema.Unknown.check(Schema.makeFilter((value) => filter(value as never)))
  )
  return (value) => Result.mapError(check(value), (issue) => Issue.fromSchema(issue, value))
}
