import * as JsonPatch from "effect/JsonPatch"
import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type { Any, Outcome, Version } from "../Variant.ts"
import type { Reading } from "./Reading.ts"
import { reasonOf } from "./reasonOf.ts"
import { asJson } from "./standard/asJson.ts"
import { spelled, transformedOnce } from "./standard/outputs.ts"

/** Runs a user's code. Whatever it throws becomes an issue, so one bad row cannot take its batch down. */
export const guarded = <A>(what: string, run: () => Outcome<A>): Outcome<A> => {
  try {
    return run()
  } catch (error) {
    return Result.fail([{ path: "", message: `${what} failed: ${reasonOf(error)}` }])
  }
}

const noting = <A>(outcome: Outcome<A>, note: string): Outcome<A> =>
  Result.mapError(outcome, (issues) => issues.map(({ path, message }) => ({ path, message: `${message} (${note})` })))

const versionOf = (variant: Any, version: number): Version => {
  const found = variant.versions[version - 1]
  if (found === undefined) throw new RangeError(`${variant.kind} has no version ${version}`)
  return found
}

/** Decodes data in the version it was stored in. */
export const read = (variant: Any, version: number, data: Schema.Json): Outcome<Reading> =>
  guarded("Decoding", () => Result.map(versionOf(variant, version).decode(data), (value) => ({ version, data, value })))

/** Encodes a value and reads it back, so that nothing is written which could not be read. */
const write = (variant: Any, version: number, value: unknown, excess: "refuse" | "drop"): Outcome<Reading> =>
  Result.flatMap(versionOf(variant, version).encode(value, excess), (data) => read(variant, version, data))

/** Takes a reading to the version next to its own. Only from a Standard Schema is the step also given the stored data. */
const step = (variant: Any, from: Reading, to: number, way: Version["upgrade"]): Outcome<Reading> => {
  const isStandard = (version: number) => versionOf(variant, version).standard !== undefined
  const made = isStandard(from.version) ? way?.(from.value, asJson(from.data)) : way?.(from.value)
  const written = (value: unknown) => write(variant, to, value, "drop")
  return isStandard(to) ? transformedOnce(from, made, written) : written(made)
}

/** What a reader would compare. A Standard Schema reads many inputs alike, such as a default and its absence. */
const meaning = ({ standard }: Version, { data, value }: Reading): Schema.Json =>
  standard === undefined ? data : JSON.parse(spelled(value))

/** Upgrades step by step, validating each step's output as its version. */
export const upgrade = (variant: Any, from: Reading, to: number): Outcome<Reading> => {
  if (from.version >= to) return Result.succeed(from)
  const version = from.version + 1
  const target = versionOf(variant, version)
  const newer = guarded(`The upgrade to version ${version}`, () =>
    noting(step(variant, from, version, target.upgrade?.bind(target)), `after the upgrade to version ${version}`)
  )
  return Result.flatMap(newer, (next) => upgrade(variant, next, to))
}

/** Downgrades step by step, and refuses a value that the older version cannot hold: upgrading must bring it back. */
export const downgrade = (variant: Any, from: Reading, to: number): Outcome<Reading> => {
  if (from.version <= to) return Result.succeed(from)
  const version = from.version - 1
  const current = versionOf(variant, from.version)
  if (current.downgrade === undefined) {
    return Result.fail([{ path: "", message: `Version ${from.version} has no downgrade to version ${version}` }])
  }
  return Result.gen(function* () {
    const what = `The downgrade to version ${version}`
    const wanted = yield* guarded(what, () => Result.succeed(meaning(current, from)))
    const older = yield* guarded(what, () =>
      noting(
        step(variant, from, version, current.downgrade?.bind(current)),
        `after the downgrade to version ${version}`
      )
    )
    const restored = yield* upgrade(variant, older, from.version)
    const lost = yield* guarded(what, () => Result.succeed(JsonPatch.get(wanted, meaning(current, restored))))
    if (lost.length > 0) {
      return yield* Result.fail(
        lost.map(({ path }) => ({ path, message: `Version ${version} cannot hold this value` }))
      )
    }
    return yield* downgrade(variant, older, to)
  })
}

/** Applies the rules for new writes to the newest version, listing the faults of all of them. */
export const admit = (variant: Any, newest: Reading): Outcome<Reading> => {
  const issues = variant.writeRules.flatMap((rule) => {
    const outcome = guarded("A write rule", () => rule(newest.value))
    return Result.isFailure(outcome) ? outcome.failure : []
  })
  return issues.length === 0 ? Result.succeed(newest) : Result.fail(issues)
}

const tag = (kind: string, value: unknown): Any["Type"] => {
  const tagged = { _tag: kind, ...Object(value) }
  tagged._tag = kind
  // A domain type may be a class, whose methods have to survive the tagging.
  const prototype: object | null = Object.getPrototypeOf(value)
  return prototype === Object.prototype ? tagged : Object.setPrototypeOf(tagged, prototype)
}

const isTagged = (kind: string, value: unknown): value is Any["Type"] =>
  typeof value === "object" && value !== null && "_tag" in value && value._tag === kind

/** The domain value of the newest version. */
export const toDomain = ({ kind, mapping }: Any, newest: Reading): Outcome<Any["Type"]> =>
  guarded("The domain mapping", () => {
    const value = mapping === undefined ? newest.value : mapping.decode(newest.value)
    return Result.succeed(isTagged(kind, value) ? value : tag(kind, value))
  })

/** The newest version of a domain value. */
export const fromDomain = (variant: Any, domain: { readonly _tag?: string }): Outcome<Reading> =>
  guarded("Encoding", () => {
    if (variant.mapping !== undefined) return write(variant, variant.latest, variant.mapping.encode(domain), "drop")
    const { _tag, ...fields } = domain
    const prototype: object | null = Object.getPrototypeOf(domain)
    const value: unknown = prototype === Object.prototype ? fields : Object.setPrototypeOf(fields, prototype)
    return write(variant, variant.latest, value, "refuse")
  })
