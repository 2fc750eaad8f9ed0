import * as Predicate from "effect/Predicate"
import * as Limits from "../../Limits.ts"

/** Whether a value is an object of no class, made in this realm or another. */
export const isPlain = (value: unknown): value is Readonly<Record<string, unknown>> => {
  if (!Predicate.isObject(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/**
 * A copy of a value in which, as in `JSON.stringify`, a `Date` or a `URL` is its text and an undefined field is absent.
 * What that function would drop or garble, such as a `Map` or `NaN`, stays as it is, to be refused with its path.
 */
export const asJson = (value: unknown, depth = 0): unknown => {
  if (typeof value !== "object" || value === null) return value
  if (depth > Limits.depth) throw new RangeError(`Nested more than ${Limits.depth} levels deep`)
  if (Array.isArray(value)) return Array.from(value, (item) => asJson(item, depth + 1))
  if (!isPlain(value)) {
    // An invalid date would become null.
    return "toJSON" in value && typeof value.toJSON === "function" ? (value.toJSON() ?? value) : value
  }
  const fields = Object.entries(value).filter(([, member]) => member !== undefined)
  return Object.fromEntries(fields.map(([key, member]) => [key, asJson(member, depth + 1)]))
}
