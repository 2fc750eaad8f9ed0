import * as Schema from "effect/Schema"
import * as Limits from "../Limits.ts"

const isPlainTree = (value: unknown, levels: number): boolean => {
  if (typeof value !== "object")
    return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)
  if (value === null) return true
  if (levels === 0) return false
  const isArray = Array.isArray(value)
  if (!isArray && Object.getPrototypeOf(value) !== Object.prototype) return false
  for (const member of isArray ? value : Object.values(value)) if (!isPlainTree(member, levels - 1)) return false
  return true
}

const isAnyJson = Schema.is(Schema.Json)

/**
 * The same as `Schema.Json`, and many times as quick on a document of many small objects. That one remembers each
 * object in order to find cycles, which this leaves to it only for a value that is unusually deep.
 */
export const Json: Schema.Codec<Schema.Json> = Schema.declare(
  (value): value is Schema.Json => isPlainTree(value, Limits.depth) || isAnyJson(value)
).annotate({ ...Schema.Json.ast.annotations })
