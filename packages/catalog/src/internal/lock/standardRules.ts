/** What the lock knows of a Standard Schema beyond the assertions of its JSON Schema. */
import type { Variant } from "@pinwork/domain"
import type * as Schema from "effect/Schema"
import { below, fingerprint, isObject, memberOf } from "../jsonValue.ts"
import { listOf, namedOf, reach, schemaOf } from "../keywords.ts"

/** Whether a version's library gives no JSON Schema, so that the lock cannot see its fields. */
export const isUndescribed = ({ standard }: Pick<Variant.StoredShape, "standard">): boolean =>
  standard !== undefined && standard["~standard"].jsonSchema === undefined

/** A Standard Schema's defaults, by field. They are filled in at each read, so changing one changes what old rows say. */
export const defaultsOf = (version: Variant.StoredShape): ReadonlyArray<readonly [path: string, rule: string]> => {
  if (version.standard === undefined) return []
  const root = schemaOf(version)
  const within = (schema: Schema.Json, path: string, above: Schema.JsonArray): ReturnType<typeof defaultsOf> => {
    const parts = reach(root, schema, ["allOf", "anyOf", "oneOf"]).filter((part) => !above.includes(part))
    return parts.filter(isObject).flatMap((part) => {
      const fallback = memberOf(part, "default")
      const members = [
        ...Object.entries(namedOf(part, "properties")),
        ...listOf(part, "prefixItems").entries(),
        ...[...listOf(part, "items"), ...listOf(part, "additionalProperties")].map((member) => ["*", member] as const)
      ]
      return [
        ...(fallback === undefined ? [] : [[path, `default ${fingerprint(fallback)}`] as const]),
        ...members.flatMap(([key, member]) => within(member, below(path, key), [...above, ...parts]))
      ]
    })
  }
  return within(root, "", [])
}
