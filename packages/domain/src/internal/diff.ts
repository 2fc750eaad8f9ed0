/** Compares JSON. Each operation spells out its whole path, so many changes under one long key need care. */
import type * as JsonPatch from "effect/JsonPatch"
import * as JsonPointer from "effect/JsonPointer"
import * as Predicate from "effect/Predicate"
import type * as Schema from "effect/Schema"

// Up to this size a patch names every change, since that is what a reader wants of it.
const detailedChars = 16 * 1024

const operationChars = '{"op":"replace","path":"","value":},'.length

const isArray = (value: Schema.Json | undefined): value is Schema.JsonArray => Array.isArray(value)
const isObject = (value: Schema.Json | undefined): value is Schema.JsonObject => Predicate.isObject(value)
const own = (object: Schema.JsonObject, key: string) => (Object.hasOwn(object, key) ? object[key] : undefined)

/**
 * The RFC 6902 patch that turns one value into another. An object or array whose changes would take more than 16 KiB,
 * and more than its new value does, is replaced whole.
 */
export const diff = (before: Schema.Json, after: Schema.Json): JsonPatch.JsonPatch => {
  const patch: Array<JsonPatch.JsonPatchOperation> = []
  let patchChars = 0

  const add = (operation: JsonPatch.JsonPatchOperation, valueChars: number): number => {
    patch.push(operation)
    patchChars += operationChars + operation.path.length + valueChars
    return valueChars
  }

  /** Adds the changes at a path, and gives about the size of the new value there. */
  const visit = (from: Schema.Json | undefined, to: Schema.Json | undefined, path: string): number => {
    if (to === undefined) return add({ op: "remove", path }, 0)
    const [operations, chars] = [patch.length, patchChars]
    let size = 1
    if (isArray(from) && isArray(to)) {
      for (let index = 0; index < to.length; index++) size += 1 + visit(from[index], to[index], `${path}/${index}`)
      // Items leave from the end, so that those before them keep their places.
      for (let index = from.length - 1; index >= to.length; index--) visit(from[index], undefined, `${path}/${index}`)
    } else if (isObject(from) && isObject(to)) {
      for (const key of [...new Set([...Object.keys(from), ...Object.keys(to)])].sort()) {
        const member = visit(own(from, key), own(to, key), `${path}/${JsonPointer.escapeToken(key)}`)
        if (member > 0) size += key.length + 4 + member
      }
    } else {
      size = JSON.stringify(to).length
      return from === to ? size : add({ op: from === undefined ? "add" : "replace", path, value: to }, size)
    }
    if (patchChars - chars <= Math.max(detailedChars, operationChars + path.length + size)) return size
    patch.length = operations
    patchChars = chars
    return add({ op: "replace", path, value: to }, size)
  }

  visit(before, after, "")
  return patch
}
