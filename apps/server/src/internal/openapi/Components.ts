import * as JsonPointer from "effect/JsonPointer"
import type { JsonSchema } from "effect/JsonSchema"
import * as Predicate from "effect/Predicate"

const pathTo = (name: string): string => `#/components/schemas/${name}`

/** The named schemas of an OpenAPI document. */
export class Components {
  readonly schemas: Map<string, JsonSchema>

  constructor(schemas: Readonly<Record<string, JsonSchema>>) {
    this.schemas = new Map(Object.entries(schemas))
  }

  /** Adds a self-contained schema, and each of its `$defs` beside it, where generators look. Gives its reference. */
  add(wanted: string, bundled: JsonSchema): JsonSchema {
    const { $defs, $schema: _, ...root } = bundled
    const name = this.#reserve(wanted)
    const definitions = Object.entries(Predicate.isObject($defs) ? $defs : {}).map(([key, schema]) => ({
      key,
      schema,
      name: this.#reserve(`${name}.${key}`)
    }))
    const names = new Map(definitions.map(({ key, name }) => [key, name]))

    const redirect = (keyword: string, value: unknown): unknown => {
      if (keyword !== "$ref" || !Predicate.isString(value)) return value
      if (value === "#") return pathTo(name)
      const [section, key = ""] = JsonPointer.parseUriFragment(value) ?? []
      const target = section === "$defs" ? names.get(key) : undefined
      return target === undefined ? value : pathTo(target)
    }
    for (const part of [{ name, schema: root }, ...definitions]) {
      this.schemas.set(part.name, JSON.parse(JSON.stringify(part.schema, redirect)))
    }
    return { $ref: pathTo(name) }
  }

  /** Takes the nearest name that is allowed and free. */
  #reserve(wanted: string): string {
    const stem = wanted.replace(/[^\w.-]/gu, "_")
    let name = stem
    for (let copy = 2; this.schemas.has(name); copy++) name = `${stem}_${copy}`
    this.schemas.set(name, {})
    return name
  }
}
