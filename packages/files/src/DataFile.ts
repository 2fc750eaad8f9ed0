/** One reader for JSON, YAML and TOML. Files that hold the same value give the same JSON, however they were saved. */
import { type Issue, Limits } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import { createReadStream, readFileSync, statSync } from "node:fs"
import { extname } from "node:path"
import { type Fault, FileError } from "./FileError.ts"
import * as Json from "./internal/json.ts"
import { likelyCause } from "./internal/likelyCause.ts"
import { systemFault } from "./internal/systemFault.ts"
import { decode, placeOf } from "./internal/text.ts"
import { toJson } from "./internal/toJson.ts"
import * as Toml from "./internal/toml.ts"
import { find, type Malformed, type Tree } from "./internal/Tree.ts"
import * as Yaml from "./internal/yaml.ts"

/** The formats that can be read. `json` allows comments and trailing commas. */
export type Format = "json" | "yaml" | "toml"

/** A file's value, and a way to point into its text. */
export interface DataFile {
  readonly value: Schema.Json
  /** An error for issues that were found in the value later, with the line and column of each. */
  refuse(issues: ReadonlyArray<Issue.Issue>): FileError
}

/** How to read a file. */
export interface Options {
  /** Default: what the file's extension says, and `json` if it says nothing. */
  readonly format?: Format | undefined
  /** The most that the value may take as JSON, with its aliases expanded. Default 16 MiB. */
  readonly maxBytes?: number | undefined
  /** Default 256 levels. */
  readonly maxDepth?: number | undefined
  /** Where, by JSON Pointer, an integer that JSON cannot keep exactly is rounded instead of refused. Default nowhere. */
  readonly mayRound?: ((pointer: string) => boolean) | undefined
}

const parsers = { json: Json.parse, yaml: Yaml.parse, toml: Toml.parse }

const extensions: Partial<Record<string, Format>> = {
  ".json": "json",
  ".jsonc": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".toml": "toml"
}

/** The format that a file's extension names, in any case. */
export const formatOf = (file: string): Format | undefined => extensions[extname(file).toLowerCase()]

const parseText = (text: string, format: Format, maxDepth: number): Result.Result<Tree | undefined, Malformed> => {
  try {
    return parsers[format](text)
  } catch (error) {
    // The parsers recurse, so nesting by the thousand overflows the stack before any limit is checked.
    if (error instanceof RangeError)
      return Result.fail({ offset: 0, message: `Nested more than ${maxDepth} levels deep` })
    throw error
  }
}

const locate = (text: string, root: Tree, { path, message }: Issue.Issue): Fault => {
  const { offset, tree } = find(root, path)
  const isBare = tree?._tag === "Integer" || (tree?._tag === "Scalar" && /number|boolean/.test(typeof tree.value))
  const advice = isBare && /^(?:expected|must be) (?:a )?string/i.test(message) ? ": put the value in quotes" : ""
  return { path, message: message + advice, ...placeOf(text, tree?._tag === "Refused" ? tree.offset : offset) }
}

/** Reads the bytes of a file. `file` names it in errors, and gives its format unless the options do. */
export const parse = (file: string, bytes: Uint8Array, options: Options = {}): Result.Result<DataFile, FileError> =>
  Result.gen(function* () {
    const { format = formatOf(file) ?? "json", maxBytes = Limits.requestBytes, maxDepth = 256 } = options
    if (bytes.length > Limits.requestBytes) {
      return yield* Result.fail(FileError.of(file, `Too large: a file may be at most ${Limits.requestBytes} bytes`))
    }
    const text = yield* Result.mapError(decode(bytes), (fault) => new FileError({ file, faults: [fault] }))
    const tree = yield* Result.mapError(parseText(text, format, maxDepth), ({ offset, message }) => {
      const explained = `Invalid ${format.toUpperCase()}: ${message}${likelyCause(text, offset)}`
      return new FileError({ file, faults: [{ path: "", message: explained, ...placeOf(text, offset) }] })
    })
    if (tree === undefined) return yield* Result.fail(FileError.of(file, "The file is empty, or holds only comments"))

    const refuse = (issues: ReadonlyArray<Issue.Issue>) =>
      new FileError({ file, faults: issues.map((issue) => locate(text, tree, issue)) })
    return { value: yield* Result.mapError(toJson(tree, { ...options, maxBytes, maxDepth }), refuse), refuse }
  })

// A pipe or a device has no size to ask for, and may never end.
const readStream = async (stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> => {
  const chunks: Array<Uint8Array> = []
  let size = 0
  for await (const chunk of stream) {
    chunks.push(chunk)
    if ((size += chunk.length) > Limits.requestBytes) break
  }
  return Buffer.concat(chunks)
}

// A small file takes less time to read than the five trips to the thread pool that an asynchronous read makes.
const readSmall = (file: string): Uint8Array | undefined => {
  const stats = statSync(file)
  return stats.isFile() && stats.size <= Limits.requestBytes ? readFileSync(file) : undefined
}

/** Reads a file, or standard input for `-`. */
export const read: (file: string, options?: Options) => Effect.Effect<DataFile, FileError> = Effect.fnUntraced(
  function* (file: string, options?: Options) {
    const name = file === "-" ? "standard input" : file
    const refuse = (cause: unknown) => systemFault(name, cause)
    const small = file === "-" ? undefined : yield* Effect.try({ try: () => readSmall(file), catch: refuse })
    const streamed = Effect.tryPromise({
      try: () => readStream(file === "-" ? process.stdin : createReadStream(file)),
      catch: refuse
    })
    return yield* Effect.fromResult(parse(name, small ?? (yield* streamed), options))
  }
)
