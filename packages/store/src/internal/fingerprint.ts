/** Tells whether two requests ask for the same. Fingerprints are stored, so the text that is hashed never changes. */
import { Limits } from "@pinwork/domain"
import { Pace } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { createHash } from "node:crypto"

const sorted = (object: object): object =>
  Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)))

const write = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => (Predicate.isObject(part) ? sorted(part) : part)) ?? "null"

const isPlain = (value: unknown): value is object =>
  Predicate.isObject(value) && Object.getPrototypeOf(value) === Object.prototype && !("toJSON" in value)

/** The text that `write` gives, in pieces. A batch lies at most `levels` down, and each of its items is a piece. */
function* pieces(value: unknown, levels: number): Generator<string> {
  if (levels > 0 && Array.isArray(value) && value.length <= Limits.batchItems) {
    yield "["
    for (const [index, item] of value.entries()) {
      if (index > 0) yield ","
      yield* pieces(item, levels - 1)
    }
    yield "]"
  } else if (levels > 0 && isPlain(value)) {
    const fields = Object.entries(sorted(value)).filter(
      ([, field]) => !["undefined", "function", "symbol"].includes(typeof field)
    )
    yield "{"
    for (const [index, [key, field]] of fields.entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(key)}:`
      yield* pieces(field, levels - 1)
    }
    yield "}"
  } else yield write(value)
}

/** A hash of a request's JSON, whatever the order of its fields. A large batch is hashed an item at a time. */
export const fingerprintOf = (request: unknown): Effect.Effect<string> =>
  Effect.suspend(() => {
    const hash = createHash("sha256")
    const hashed = Pace.map(pieces([request], 4), (piece) => void hash.update(piece))
    return Effect.map(hashed, () => hash.digest("base64url"))
  })
