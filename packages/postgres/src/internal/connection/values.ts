/** Reads one parameter's value. An error names the keyword and not the value, which may be part of a password. */
import type { Parameters } from "./connectionString.ts"
import { refusal } from "./failure.ts"

/** One of a few words, in any case. */
export const choice = <const A extends string>(
  given: Parameters,
  keyword: string,
  words: ReadonlyArray<A>
): A | undefined => {
  const value = given.get(keyword)?.toLowerCase()
  const word = words.find((candidate) => candidate.toLowerCase() === value)
  if (value !== undefined && word === undefined) throw refusal(`${keyword} must be one of ${words.join(", ")}`)
  return word
}

/** A whole number of seconds, in milliseconds that a timer can hold. */
export const seconds = (given: Parameters, keyword: string): number | undefined => {
  const value = given.get(keyword)
  if (value === undefined) return undefined
  if (!/^\s*-?\d+\s*$/.test(value)) throw refusal(`${keyword} must be a whole number of seconds`)
  return Math.min(Number(value) * 1000, 2 ** 31 - 1)
}
