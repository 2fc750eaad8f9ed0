/** What follows, for upgrades and downgrades, from a schema whose output is not its input. */
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import type { Reading } from "../Reading.ts"
import type { Outcome } from "../variantTypes.ts"
import { isPlain } from "./asJson.ts"

type Keys = ReadonlyArray<string | number>

const valueAt = (root: unknown, keys: Keys): unknown =>
  keys.reduce(
    (value, key) => (Predicate.hasProperty(value, key) && Object.hasOwn(value, key) ? value[key] : undefined),
    root
  )

/** Any output as JSON text, so that two can be compared. */
export const spelled = (output: unknown): string =>
  JSON.stringify(output ?? null, (_, value: unknown) => {
    if (value instanceof Map || value instanceof Set) return [...value]
    return typeof value === "bigint" || value instanceof RegExp ? String(value) : value
  })

const mapLeaves = (value: unknown, f: (leaf: unknown, keys: Keys) => unknown, keys: Keys = []): unknown => {
  if (Array.isArray(value)) return value.map((item, index) => mapLeaves(item, f, [...keys, index]))
  if (!isPlain(value)) return f(value, keys)
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapLeaves(member, f, [...keys, key])]))
}

/**
 * Writes what a step made of `from`. A step reads an output and returns an input, so a field that it passes on untouched
 * would be transformed twice: a price that is read as cents would grow a hundredfold with each version. Such a field keeps
 * its stored value, if that is what makes it read as it did before.
 */
export const transformedOnce = (
  from: Reading,
  input: unknown,
  write: (input: unknown) => Outcome<Reading>
): Outcome<Reading> => {
  const plain = write(input)
  if (Result.isFailure(plain)) return plain
  const readsAsBefore = ({ value }: Reading, keys: Keys): boolean => {
    const [now, before] = [valueAt(value, keys), valueAt(from.value, keys)]
    return now === before || spelled(now) === spelled(before)
  }
  const restoring = (helps: (keys: Keys) => boolean): Reading | undefined => {
    let restored = 0
    const candidate = mapLeaves(input, (leaf, keys) => {
      const isPassedOn = leaf === valueAt(from.value, keys) && leaf !== valueAt(from.data, keys)
      if (!isPassedOn || readsAsBefore(plain.success, keys) || !helps(keys)) return leaf
      restored++
      return valueAt(from.data, keys)
    })
    return restored === 0 ? undefined : Result.getOrUndefined(write(candidate))
  }
  const trial = restoring(() => true)
  return Result.succeed((trial && restoring((keys) => readsAsBefore(trial, keys))) ?? plain.success)
}
