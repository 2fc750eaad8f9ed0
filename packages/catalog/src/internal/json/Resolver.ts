import type { FileError } from "@pinwork/files"
import type * as Schema from "effect/Schema"
import { pathToFileURL } from "node:url"
import { below, isArray, isObject, keysOf, memberOf } from "../jsonValue.ts"
import { decode, type Source, Sources } from "./sources.ts"

/** A schema, where it is written, and the schema that `#` means inside it. */
export interface Located {
  readonly value: Schema.Json
  readonly source: Source
  readonly pointer: string
  readonly resource: { readonly pointer: string; readonly value: Schema.Json; readonly uri: string }
}

/** An error at a keyword of a schema. */
export const faultAt = ({ source, pointer }: Located, path: string, message: string): FileError =>
  source.data.refuse([{ path: pointer + path, message }])

/** The `$id` of a schema, or the `id` of an old one. */
const idOf = (value: Schema.Json): string | undefined =>
  [memberOf(value, "$id"), memberOf(value, "$schema") && memberOf(value, "id")].find((id) => typeof id === "string")

const absolute = (reference: string, base: string): string | undefined =>
  URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#.*/, "") : undefined

/** Makes a schema the one that `#` means inside it. */
const asResource = (schema: Located): Located => {
  const { pointer, value, resource } = schema
  return { ...schema, resource: { pointer, value, uri: absolute(idOf(value) ?? "", resource.uri) ?? resource.uri } }
}

/** The whole of a file. */
export const rootOf = (source: Source): Located => {
  const top = { pointer: "", value: source.data.value }
  return asResource({ ...top, source, resource: { ...top, uri: pathToFileURL(source.path).href } })
}

const step = (parent: Located | undefined, key: string): Located | undefined => {
  const value = memberOf(parent?.value, key)
  if (parent === undefined || value === undefined) return undefined
  const child = { ...parent, value, pointer: below(parent.pointer, key) }
  const isVersion = /^\/(?:configs|jobs)\/[^/]*\/\d+\/(?:schema|writeRule)$/.test(child.pointer)
  return isVersion || /^[^#]/.test(idOf(value) ?? "") ? asResource(child) : child
}

/** What a JSON Pointer leads to from a schema. */
export const descend = (from: Located, pointer: string): Located | undefined =>
  keysOf(pointer).reduce<Located | undefined>(step, from)

const holdsData = new Set(["const", "enum", "default", "examples", "upgrade"])

function* within(schema: Located | undefined): Generator<Located> {
  if (schema === undefined || !(isObject(schema.value) || isArray(schema.value))) return
  yield schema
  const byName = /\/(?:properties|\$defs|definitions)$/.test(schema.pointer)
  for (const key of Object.keys(schema.value)) if (byName || !holdsData.has(key)) yield* within(step(schema, key))
}

const atFragment = (resource: Located, fragment: string): Located | undefined => {
  if (fragment === "" || fragment.startsWith("/")) return descend(resource, fragment)
  return [...within(resource)].find(
    ({ value }) =>
      [memberOf(value, "$anchor"), memberOf(value, "$dynamicAnchor")].includes(fragment) ||
      idOf(value) === `#${fragment}`
  )
}

/** The name by which a `$dynamicRef` may be redirected to or from a schema. A `$recursiveRef` goes by "". */
export const dynamicName = ({ value }: Located): string | undefined => {
  const anchor = memberOf(value, "$recursiveAnchor") === true ? "" : memberOf(value, "$dynamicAnchor")
  return typeof anchor === "string" ? anchor : undefined
}

/** The schemas with such a name in the resource that a schema is part of. */
export const dynamicAnchors = (schema: Located): ReadonlyArray<readonly [string, Located]> =>
  Array.from(within({ ...schema, ...schema.resource })).flatMap((part) => {
    const name = part.resource.pointer === schema.resource.pointer ? dynamicName(part) : undefined
    return name === undefined ? [] : [[name, part] as const]
  })

/** Finds what a `$ref` means: in its own schema, elsewhere in the catalog, or in a file. It never uses the network. */
export class Resolver {
  readonly #catalog: Source
  readonly #sources: Sources
  readonly #identified = new Map<Source, ReadonlyArray<Located>>()

  constructor(catalog: Source) {
    this.#catalog = catalog
    this.#sources = new Sources(catalog)
  }

  /** Throws a `FileError` if the reference leads nowhere. */
  resolve(from: Located, keyword: string, ref: string): Located {
    const [name = "", fragment = ""] = ref.split("#").map(decode)
    const found = this.#resources(from, name)
      .map((resource) => atFragment(resource, fragment))
      .find((target) => target !== undefined)
    if (found !== undefined) return found
    const advice = /^https?:/.test(name)
      ? ": nothing is fetched, so save it beside this file, under the end of its path"
      : ""
    throw faultAt(from, `/${keyword}`, `${JSON.stringify(ref)} leads nowhere${advice}`)
  }

  /** The schemas that a name may mean, the likeliest first. */
  #resources(from: Located, name: string): ReadonlyArray<Located> {
    const own = { ...from, ...from.resource }
    // A version's schema may also point to what the whole catalog shares.
    if (name === "") return [own, rootOf(from.source)]
    const uri = absolute(name, from.resource.uri)
    const version = from.pointer.split("/").slice(0, 4).join("/")
    const identified = [from.source, this.#catalog]
      .flatMap((source) => this.#withIds(source))
      .filter(({ resource }) => resource.uri === uri)
    // Versions are often copies of each other, `$id` and all.
    const near = identified.filter(({ pointer }) => `${pointer}/`.startsWith(`${version}/`))
    if (identified.length > 0) return [...near, ...identified].slice(0, 1)
    const file = this.#sources.find(name, uri ?? "", from.source)
    return file === undefined ? [] : [rootOf(file)]
  }

  #withIds(source: Source): ReadonlyArray<Located> {
    const found =
      this.#identified.get(source) ?? [...within(rootOf(source))].filter(({ value }) => /^[^#]/.test(idOf(value) ?? ""))
    this.#identified.set(source, found)
    return found
  }
}
