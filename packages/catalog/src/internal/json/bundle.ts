import * as Record from "effect/Record"
import type * as Schema from "effect/Schema"
import * as Path from "node:path"
import { below, isObject, keysOf } from "../jsonValue.ts"
import { describes, inPlace, listOf, mapSubschemas, matters, namedOf, reach, referent } from "../keywords.ts"
import { compilePattern } from "../pattern.ts"
import { asWritten, modernize } from "./dialects.ts"
import { descend, dynamicAnchors, dynamicName, faultAt, type Located, type Resolver } from "./Resolver.ts"
import { schemaFault } from "./validator.ts"

const refuseFaults = (at: Located, schema: Schema.JsonObject): void => {
  // Each subschema has its own turn, so that its fault is reported at its own place.
  const fault = schemaFault(mapSubschemas(schema, () => true))
  if (fault !== undefined) throw faultAt(at, fault.path, fault.message)
  const patterns = Object.keys(namedOf(schema, "patternProperties")).map((pattern) => ({
    path: below("/patternProperties", pattern),
    pattern
  }))
  if (typeof schema.pattern === "string") patterns.push({ path: "/pattern", pattern: schema.pattern })
  for (const { path, pattern } of patterns) {
    try {
      compilePattern(pattern)
    } catch (error) {
      throw faultAt(at, path, error instanceof Error ? error.message : String(error))
    }
  }
}

// An annotation validates nothing, so a malformed one is no fault. It is left out, to keep what is published valid.
const isKept = (value: Schema.Json, keyword: string): boolean =>
  describes.has(keyword) ? schemaFault({ [keyword]: value }) === undefined : keyword !== "$defs" && matters(keyword)

/** Whether a schema comes back to itself without going into a field or an item. */
const isCircular = (root: Schema.Json, schema: Schema.Json = true): boolean =>
  reach(root, schema, inPlace).some((part) => referent(root, part) === schema)

/**
 * For each dynamic anchor, the outermost schema that has it on the way taken so far. A schema is bundled once for each
 * scope that it is reached in, which leaves only plain references.
 */
type Scope = ReadonlyMap<string, Located>

const placeOf = ({ source, pointer }: Located): string => `${source.path}#${pointer}`

/**
 * Makes a schema self-contained JSON Schema 2020-12, with all that it refers to under `$defs`. The validator, the API's
 * description, the lock and the views then have one form to understand. Throws a `FileError` at the first fault.
 */
export const bundle = (root: Located, resolver: Resolver): Schema.JsonObject => {
  const targets = new Map<string, { readonly name: string; readonly target: Located; readonly scope: Scope }>()
  const names = new Set<string>()

  const anchors = new Map<Schema.Json, ReturnType<typeof dynamicAnchors>>()

  const enter = (at: Located, outer: Scope): Scope => {
    const own = anchors.get(at.resource.value) ?? dynamicAnchors(at)
    anchors.set(at.resource.value, own)
    return own.length === 0 ? outer : new Map([...own, ...outer])
  }

  const referentsOf = (at: Located, schema: Schema.JsonObject, scope: Scope): ReadonlyArray<Located> =>
    ["$ref", "$dynamicRef", "$recursiveRef"].flatMap((keyword) => {
      const ref = schema[keyword]
      if (typeof ref !== "string") return []
      const target = resolver.resolve(at, keyword, ref)
      const anchor = ref.split("#")[1] ?? ""
      return [keyword !== "$ref" && dynamicName(target) === anchor ? (scope.get(anchor) ?? target) : target]
    })

  const nameOf = (target: Located, scope: Scope): string => {
    const key = [placeOf(target), ...Array.from(scope.values(), placeOf).toSorted()].join("\n")
    const known = targets.get(key)
    if (known !== undefined) return known.name
    const stem = (keysOf(target.pointer).at(-1) ?? Path.parse(target.source.path).name).replace(/[^A-Za-z0-9]+/g, "_")
    let name = stem
    for (let twin = 2; name === "" || names.has(name); twin++) name = `${stem}_${twin}`
    names.add(name)
    targets.set(key, { name, target, scope })
    return name
  }

  const convert = (at: Located, outer: Scope): Schema.Json => {
    const written = at.value
    if (typeof written === "boolean") return written
    if (!isObject(written)) throw faultAt(at, "", "Expected a schema, which is an object, true or false")
    const schema = modernize(written)
    const kept = Record.filter(schema, isKept)
    refuseFaults(at, kept)
    const scope = enter(at, outer)
    const converted = mapSubschemas(kept, (subschema, pointer) => {
      const located = descend(at, asWritten(written, pointer))
      return located === undefined ? subschema : convert(located, scope)
    })
    const [first, ...others] = referentsOf(at, schema, scope).map((target) => ({
      $ref: `#/$defs/${nameOf(target, scope)}`
    }))
    return { ...converted, ...first, ...(others.length > 0 && { allOf: [...listOf(converted, "allOf"), ...others] }) }
  }

  const top = convert(root, new Map())
  // Converting one target may add others, which a Map's iterator goes on to visit.
  const $defs = Object.fromEntries(
    Array.from(targets.values(), ({ name, target, scope }) => [name, convert(target, scope)])
  )
  const bundled = { ...(isObject(top) ? top : top ? {} : { not: {} }), ...(targets.size > 0 && { $defs }) }
  for (const { name, target } of targets.values()) {
    if (isCircular(bundled, $defs[name])) throw faultAt(target, "", "The schema refers to itself without end")
  }
  return bundled
}
