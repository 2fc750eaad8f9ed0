import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { InvalidDocument, type TooLarge } from "./DocumentError.ts"
import * as Nulls from "./Nulls.ts"
import { Json } from "./internal/Json.ts"
import * as StrictJson from "./StrictJson.ts"

const kind = Schema.String.annotate({ description: "The name of a variant" })
const version = Schema.Int.annotate({ description: "The stored version that `data` is written in, counted from 1" })

/** What is stored and what travels over HTTP. */
export const Document = Schema.Struct({ kind, version, data: Json }).annotate({ identifier: "Document" })
export type Document = typeof Document.Type

/** A document as a client may write it: a missing `version` means 1 and a missing `data` means `{}`. */
export const Input = Schema.Struct({
  kind,
  version: Schema.optionalKey(version),
  data: Schema.optionalKey(Json)
})
  .annotate({ identifier: "DocumentInput" })
  .pipe(Nulls.refused)
export type Input = typeof Input.Type

/** Fills in what an input may leave out, giving the form that is hashed. */
export const normalize = ({ kind, version = 1, data = {} }: Input): Document => ({ kind, version, data })

/** The text that is hashed and its size. Refuses, with paths, a document that could not be stored as it is. */
export const canonical = (document: Input): Result.Result<StrictJson.Canonical, InvalidDocument | TooLarge> =>
  Result.mapError(StrictJson.canonical(normalize(document)), (error) =>
    error._tag === "InvalidJson" ? new InvalidDocument({ issues: error.issues }) : error
  )
