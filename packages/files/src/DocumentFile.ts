import { Document, Issue, Limits, type StrictJson } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as DataFile from "./DataFile.ts"
import type { FileError } from "./FileError.ts"

/** A file that holds one document. No catalog has judged it yet. */
export interface DocumentFile extends Pick<DataFile.DataFile, "refuse"> {
  readonly document: Document.Document
  /** What its address is computed from. */
  readonly canonical: StrictJson.Canonical
}

/** How to read a document's file. */
export interface Options extends Pick<DataFile.Options, "format"> {
  /** For a file that holds only a document's data: the kind that it is, and its version if that is not 1. */
  readonly dataOf?: Omit<Document.Input, "data"> | undefined
}

const decode = Schema.decodeUnknownResult(Document.Input, { errors: "all", onExcessProperty: "error" })

const notADocument =
  'Expected a document: an object with "kind", and perhaps "version" and "data". For a file of data alone, name its kind (--kind)'

const fromData = ({ value, refuse }: DataFile.DataFile): Result.Result<DocumentFile, FileError> =>
  Result.gen(function* () {
    const input = yield* Result.mapError(decode(value), ({ issue }) => {
      const issues = Issue.fromSchema(issue, value)
      // Some other tool's file would otherwise get a line for each of its fields.
      return issues.some(({ path }) => path === "" || path === "/kind") ? [Issue.at([], notADocument)] : issues
    })
    const canonical = yield* Result.mapError(Document.canonical(input), (error) => error.issues)
    return { document: Document.normalize(input), canonical, refuse }
  }).pipe(Result.mapError(refuse))

/** Makes a file's value the data of a document. Issues of that document still point into the file. */
const enveloped = ({ value, refuse }: DataFile.DataFile, dataOf: Omit<Document.Input, "data">): DataFile.DataFile => ({
  value: { ...dataOf, data: value },
  refuse: (issues) =>
    refuse(issues.map(({ path, message }) => ({ path: path.replace(/^\/(?:data|kind|version)(?=\/|$)/, ""), message })))
})

/** Reads a document from a file, or from standard input for `-`. */
export const read = (file: string, { format, dataOf }: Options = {}): Effect.Effect<DocumentFile, FileError> =>
  DataFile.read(file, { format, maxBytes: Limits.documentBytes, maxDepth: Limits.depth }).pipe(
    Effect.flatMap((data) => Effect.fromResult(fromData(dataOf === undefined ? data : enveloped(data, dataOf))))
  )
