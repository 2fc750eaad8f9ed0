import * as Record from "effect/Record"
import type * as Schema from "effect/Schema"
import { isArray, isObject } from "../jsonValue.ts"
import { listOf } from "../keywords.ts"

/**
 * Respells one schema's own keywords from draft-04, -06, -07, 2019-09 or OpenAPI 3.0 as 2020-12. It goes by their form,
 * since `$schema` is so often missing or wrong, and no form means two different things.
 */
export const modernize = (schema: Schema.JsonObject): Schema.JsonObject => {
  const { additionalItems, dependencies, nullable, ...kept } = schema
  const modern: { [keyword: string]: Schema.Json } = kept
  if (isArray(schema.items)) {
    if (schema.items.length > 0) modern.prefixItems = schema.items
    modern.items = additionalItems ?? true
  }
  if (isObject(dependencies)) {
    modern.dependentRequired = Record.filter(dependencies, isArray)
    modern.dependentSchemas = Record.filter(dependencies, (dependency) => !isArray(dependency))
  }
  for (const [exclusive, inclusive] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" })) {
    const bound = schema[inclusive]
    if (schema[exclusive] === true && bound !== undefined) modern[exclusive] = bound
    else if (typeof schema[exclusive] === "boolean") delete modern[exclusive]
  }
  if (nullable === true && schema.type !== undefined) modern.type = [...new Set([...listOf(schema, "type"), "null"])]
  // People give the reason in place of `true`.
  if (typeof schema.deprecated === "string") modern.deprecated = true
  return modern
}

/** Undoes the respelling in a JSON Pointer from a schema to its subschema, to find that in the file. */
export const asWritten = (schema: Schema.JsonObject, pointer: string): string => {
  if (isArray(schema.items) && pointer === "/items") return "/additionalItems"
  if (isArray(schema.items)) return pointer.replace(/^\/prefixItems\//, "/items/")
  return isObject(schema.dependencies) ? pointer.replace(/^\/dependentSchemas\//, "/dependencies/") : pointer
}
