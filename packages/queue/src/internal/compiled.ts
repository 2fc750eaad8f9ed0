import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as SchemaJITCompiler from "effect/schema/SchemaJITCompiler"

/** A decoder for the rows that every job passes through. It is interpreted where Node forbids generated code. */
export const compiledDecoder = <A>(schema: Schema.Codec<A, unknown>): ((input: unknown) => A) => {
  SchemaJITCompiler.enable(schema.ast)
  return Schema.decodeUnknownSync(schema)
}

/** A `timestamptz` in such a row. `Schema.Date` would leave the whole row to the interpreter. */
export const DateColumn: Schema.Codec<Date, unknown> = Schema.Unknown.pipe(Schema.refine(Predicate.isDate))

/** A `jsonb` in such a row. The driver has just parsed it, so there is nothing to walk through. */
export const JsonColumn: Schema.Codec<Schema.Json, unknown> = Schema.Unknown.pipe(
  Schema.refine((value): value is Schema.Json => value !== undefined)
)
