/** The files that hold schemas: how they are read, and which one a name means. Nothing is ever fetched. */
import { DataFile } from "@pinwork/files"
import * as Result from "effect/Result"
import { existsSync, readFileSync, statSync } from "node:fs"
import * as Path from "node:path"
import { metaSchemas } from "./metaSchemas.ts"

/** A file that holds schemas. */
export interface Source {
  readonly path: string
  readonly data: DataFile.DataFile
}

const inUpgrade = /^\/(?:configs|jobs)\/[^/]*\/\d+\/(?:upgrade|defaults)\//
const limit = /\/(?:minimum|maximum|exclusiveMinimum|exclusiveMaximum|default)$/
const mustEqual = /(?<!\/properties|\/\$defs|\/definitions)\/(?:const|enum|multipleOf)(?:\/|$)/

/**
 * Generators write the limits of a 64-bit integer into bounds, defaults and examples, where the nearest float does as
 * well. What an upgrade writes, and what data is compared with, must be exact.
 */
export const reading: DataFile.Options = {
  mayRound: (pointer) => !inUpgrade.test(pointer) && (limit.test(pointer) || !mustEqual.test(pointer))
}

/** Text with its percent-escapes undone, if they are well formed. */
export const decode = (text: string): string =>
  Result.getOrElse(
    Result.try(() => decodeURIComponent(text)),
    () => text
  )

const metaSchema =
  /^https?:\/\/json-schema\.org\/(?:(draft-0[67])\/schema|draft\/((?:2019-09|2020-12)\/(?:schema|meta\/\w+(?:-\w+)?)))$/

/** The names that a copy of a URL may have been saved under, the fullest first: `v1/count.json`, then `count.json`. */
const savedAs = ({ pathname }: URL): ReadonlyArray<string> =>
  pathname
    .split("/")
    .filter((segment) => segment !== "")
    .map((_, start, segments) => decode(segments.slice(start).join("/")))

const beside = (name: string, from: Source): ReadonlyArray<string> => {
  const path = Path.isAbsolute(name) ? name : Path.join(Path.dirname(from.path), name)
  return DataFile.formatOf(path) === undefined ? [path, `${path}.json`] : [path]
}

/** The files of one catalog, each read once. */
export class Sources {
  readonly #catalog: Source
  readonly #read = new Map<string, Source>()
  /** The path of the URL that a file stands for. A second one may well be another version, so it needs its own file. */
  readonly #copyOf = new Map<Source, string>()

  constructor(catalog: Source) {
    this.#catalog = catalog
    this.#read.set(Path.resolve(catalog.path), catalog)
  }

  /** The file that a reference means, given as it is written and as an absolute URI. */
  find(name: string, uri: string, from: Source): Source | undefined {
    const [, draft, release] = metaSchema.exec(uri) ?? []
    const meta = draft ?? release
    if (meta !== undefined) return this.#metaSchema(meta)
    return this.#first(beside(name, from)) ?? (/^https?:/.test(uri) ? this.#copy(new URL(uri), from) : undefined)
  }

  /** A meta-schema is what a field refers to when it holds a schema itself. */
  #metaSchema(name: string): Source | undefined {
    const text = metaSchemas[name]
    if (text === undefined) return undefined
    const path = `json-schema-${name}.json`
    const file = this.#read.get(path) ?? {
      path,
      data: Result.getOrThrow(DataFile.parse(path, Buffer.from(text), reading))
    }
    this.#read.set(path, file)
    return file
  }

  #copy(url: URL, from: Source): Source | undefined {
    // Every meta-schema is called `schema`, as many a file is.
    if (url.host === "json-schema.org") return undefined
    const published = url.pathname.replace(/\.json$/, "")
    const copy = this.#first(
      savedAs(url).flatMap((name) => [...beside(name, from), ...beside(name, this.#catalog)]),
      (file) => file !== from && file !== this.#catalog && (this.#copyOf.get(file) ?? published) === published
    )
    if (copy !== undefined) this.#copyOf.set(copy, published)
    return copy
  }

  #first(paths: ReadonlyArray<string>, fits: (file: Source) => boolean = () => true): Source | undefined {
    for (const path of paths) {
      if (!existsSync(path) || !statSync(path).isFile()) continue
      const file = this.#read.get(Path.resolve(path)) ?? {
        path,
        data: Result.getOrThrow(DataFile.parse(path, readFileSync(path), reading))
      }
      this.#read.set(Path.resolve(path), file)
      if (fits(file)) return file
    }
    return undefined
  }
}
