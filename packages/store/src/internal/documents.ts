/** Documents on their way into the table, and on their way out. */
import { Document, type DocumentError, type StrictJson, Sum } from "@pinwork/domain"
import { Json } from "@pinwork/domain/internal"
import { RowDecodeError } from "@pinwork/postgres"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"

/** What is hashed and stored, or why the write is refused. */
export type Judged = Result.Result<StrictJson.Canonical, DocumentError>

/** Judges a domain value as a new write. */
export const fromValue = <S extends Sum.Any>(sum: S, value: Sum.Input<S>): Judged =>
  Result.flatMap(Sum.encode(sum, value), Document.canonical)

/** Judges a document as a new write. One that is too large is refused as that, before any schema has to read it. */
export const fromInput = (sum: Sum.Any, input: Document.Input): Judged =>
  Result.flatMap(Document.canonical(input), (canonical) => Result.map(Sum.validate(sum, input), () => canonical))

/** The columns that a document is read from. The table vouches for the first two, so no stored row can fail here. */
export const columns = { kind: Schema.String, version: Schema.Int, data: Json }

/** Reads a stored config as a domain value, or names the row and what is wrong with it. */
export const toValue = <S extends Sum.Any>(
  sum: S,
  { address, document }: { readonly address: string; readonly document: Document.Document }
): Result.Result<Sum.Type<S>, RowDecodeError> =>
  Result.mapError(Sum.decode(sum, document), ({ issues: [first], message }) => {
    const fault = { path: first?.path ?? "", reason: first?.message ?? message }
    return new RowDecodeError({ table: "pinwork.configs", row: address, column: "document", ...fault })
  })
