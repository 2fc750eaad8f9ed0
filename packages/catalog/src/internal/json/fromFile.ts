import { Catalog, Issue, Sum, Variant } from "@pinwork/domain"
import { DataFile, FileError } from "@pinwork/files"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { below, keysOf } from "../jsonValue.ts"
import { bundle } from "./bundle.ts"
import * as Patch from "./patch.ts"
import { descend, Resolver, rootOf } from "./Resolver.ts"
import { reading, type Source } from "./sources.ts"
import { validator } from "./validator.ts"

const Entry = Schema.Struct({
  schema: Schema.Json,
  upgrade: Schema.optionalKey(Patch.Patch),
  writeRule: Schema.optionalKey(Schema.Json),
  defaults: Schema.optionalKey(Variant.Defaults),
  description: Schema.optionalKey(Schema.String)
})
type Entry = typeof Entry.Type

const inOrder = Schema.makeFilter((entries: ReadonlyArray<Entry>) =>
  entries.flatMap(({ upgrade, writeRule }, index) => {
    const at = (key: string, issue: string) => [{ path: [index, key], issue }]
    if (index === 0 && upgrade?.length) return at("upgrade", "Version 1 has nothing to upgrade from")
    if (index > 0 && upgrade === undefined) {
      return at("upgrade", `Version ${index + 1} needs a JSON Patch from version ${index}, or [] to change nothing`)
    }
    const isNewest = index === entries.length - 1
    return writeRule === undefined || isNewest
      ? []
      : at("writeRule", "It judges upgraded data: move it to the newest version")
  })
)

// A section with nothing under it is null in YAML.
const Kinds = Schema.optionalKey(
  Schema.NullOr(Schema.Record(Schema.String, Schema.NonEmptyArray(Entry).check(inOrder)))
)
const Ignored = Schema.optionalKey(Schema.Json)

const decodeFile = Schema.decodeUnknownResult(
  Schema.Struct({
    configs: Kinds,
    jobs: Kinds,
    $defs: Ignored,
    definitions: Ignored,
    $schema: Ignored,
    $comment: Ignored
  }),
  { errors: "all", onExcessProperty: "error" }
)

/** Runs a step that may throw, and gives its fault a place: its own, or else `path`. */
const attempt = <A>(source: Source, path: string, run: () => A): Result.Result<A, FileError> =>
  Result.try({
    try: run,
    catch: (error) => {
      if (!(error instanceof FileError)) {
        return source.data.refuse([{ path, message: error instanceof Error ? error.message : String(error) }])
      }
      if (error.faults.every((fault) => fault.path.startsWith(path))) return error
      const faults = error.faults.map((fault) => ({ ...fault, message: `${fault.message} (reached from ${path})` }))
      return new FileError({ file: error.file, faults })
    }
  })

/** Joins the errors that are about the same file as the first. */
const collect = <A>(results: ReadonlyArray<Result.Result<A, FileError>>): Result.Result<Array<A>, FileError> => {
  const errors = Arr.getFailures(results)
  const file = errors[0]?.file
  if (file === undefined) return Result.succeed(Arr.getSuccesses(results))
  return Result.fail(
    new FileError({ file, faults: errors.flatMap((error) => (error.file === file ? error.faults : [])) })
  )
}

const declare = (source: Source, resolver: Resolver, path: string, kind: string, entries: ReadonlyArray<Entry>) => {
  const compile = (pointer: string) =>
    attempt(source, pointer, () => {
      const located = descend(rootOf(source), pointer)
      const schema = located === undefined ? {} : bundle(located, resolver)
      return { schema, issuesOf: validator(schema) }
    })

  const versionOf = ({ upgrade = [], description }: Entry, index: number): Result.Result<Variant.Version, FileError> =>
    Result.map(compile(`${path}/${index}/schema`), ({ schema, issuesOf }) => ({
      decode: (data) => {
        const issues = issuesOf(data)
        return issues.length === 0 ? Result.succeed(data) : Result.fail(issues)
      },
      // A value of these versions is the JSON itself, and every write is decoded again.
      encode: (data: Schema.Json) => Result.succeed(data),
      upgrade: (previous: Schema.Json) => Patch.apply(upgrade, previous),
      jsonSchema: () => (description === undefined ? schema : { description, ...schema })
    }))

  return Result.gen(function* () {
    const versions = yield* collect(entries.map(versionOf))
    const plain = yield* attempt(source, path, () => Variant.fromVersions(kind, versions))
    const variant = entries.reduce((declared, { defaults = {} }) => declared.withDefaults(defaults), plain)
    if (entries.at(-1)?.writeRule === undefined) return variant
    const { issuesOf } = yield* compile(`${path}/${entries.length - 1}/writeRule`)
    return variant.withWriteRule((data) =>
      issuesOf(data).map(({ path, message }) => ({ path: keysOf(path), issue: message }))
    )
  })
}

/** Reads a catalog of JSON Schemas and JSON Patches. */
export const fromFile = Effect.fnUntraced(function* (path: string): Effect.fn.Return<Catalog.Catalog, FileError> {
  const source = { path, data: yield* DataFile.read(path, reading) }
  const { value, refuse } = source.data
  const file = yield* Effect.fromResult(
    Result.mapError(decodeFile(value), ({ issue }) => refuse(Issue.fromSchema(issue, value)))
  )
  const resolver = new Resolver(source)
  const sumOf = (section: "configs" | "jobs"): Result.Result<Sum.Any, FileError> => {
    const kinds = Object.entries(file[section] ?? {})
    const variants = kinds.map(([kind, entries]) =>
      declare(source, resolver, below(`/${section}`, kind), kind, entries)
    )
    return Result.map(collect(variants), (declared) => Sum.make(...declared))
  }
  const [configs = Sum.make(), jobs = Sum.make()] = yield* Effect.fromResult(collect([sumOf("configs"), sumOf("jobs")]))
  return Catalog.make({ configs, jobs })
})
