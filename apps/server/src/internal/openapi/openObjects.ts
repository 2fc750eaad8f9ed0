import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"

const holdsData = new Set(["const", "enum", "default", "examples"])
const holdsNamed = new Set(["properties", "patternProperties", "dependentSchemas", "$defs"])
const givesFields = ["additionalProperties", "patternProperties", "$ref", "allOf", "anyOf", "oneOf"]

const isAnyObject = (schema: Readonly<Record<string, unknown>>): boolean =>
  [schema["type"]].flat().includes("object") &&
  Object.keys(schema["properties"] ?? {}).length === 0 &&
  !givesFields.some((keyword) => keyword in schema)

const visit = (schema: unknown): unknown => {
  if (Array.isArray(schema)) return schema.map(visit)
  if (!Predicate.isObject(schema)) return schema
  const visited = Record.map(schema, (value, keyword) => {
    if (holdsData.has(keyword)) return value
    return holdsNamed.has(keyword) && Predicate.isObject(value) ? Record.map(value, visit) : visit(value)
  })
  return isAnyObject(schema) ? { ...visited, additionalProperties: true } : visited
}

/**
 * Says outright that an object with no listed fields may have any, since generators type it as an empty one. That would
 * change what `unevaluatedProperties` allows, so a schema that uses it is left as it is.
 */
export const openObjects = <S extends object>(schema: S): S =>
  // Only a keyword is added, so it is still a schema.
  JSON.stringify(schema).includes('"unevaluatedProperties"') ? schema : (visit(schema) as S)
