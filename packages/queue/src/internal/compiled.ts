import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as SchemaJITCompiler from "effect/schema/SchemaJITCompiler"

/**
 * A decoder for the rows that every job passes through. It is interpreted where Node forbids generated code.
 * Rows that fit are not copied, so the schema must not transform them.
 */
export const compiledDecoder = <A>(schema: Schema.Codec<A, unknown>): ((input: unknown) => A) => {
  SchemaJITCompiler.enable(schema.ast)
  const [is, decode] = [Schema.is(schema), Schema.decodeUnknownSync(schema)]
  return (input) => (is(input) ? input : decode(input))
}

/** A `timestamptz` in such a row. `Schema.Date` would leave the whole row to the interpreter. */
export const DateColumn: Schema.Codec<Date, unknown> = Schema.Unknown.pipe(Schema.refine(Predicate.isDate))

/** A `jsonb` in such a row. The driver has just parsed it, so there is nothing to walk through. */
export const JsonColumn: Schema.Codec<Schema.Json, unknown> = Schema.Unknown.pipe(
  Schema.refine((value): value is Schema.Json => value !== undefined)
)

/** Moves rows out of the driver's list. V8 makes that in the old generation, where it would keep them until a full collection. */
// The list is read-only in its type alone, and has no other reader.
export const takeRows = <Row>(rows: ReadonlyArray<Row>): ReadonlyArray<Row> => (rows as Array<Row>).splice(0)
