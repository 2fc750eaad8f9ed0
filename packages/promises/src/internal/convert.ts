/** Converts what crosses between promises and the services. Users' own values are never looked into. */
import { Database } from "@pinwork/postgres"
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import { isSqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { DatabaseFailed } from "../errors.ts"
import type { Tried } from "../Plain.ts"

/** Fields that hold a user's value or JSON, in whichever model they appear. */
const usersFields = new Set(["payload", "document", "data", "value", "result", "progress"])

/** Whether it is one of Pinwork's models or options. A domain value has a `_tag`, and a sum has `variants`. */
const isModel = (value: object): value is Readonly<Record<string, unknown>> =>
  Object.getPrototypeOf(value) === Object.prototype && !("_tag" in value) && !("variants" in value)

/** Converts the members of a model or a list. What holds nothing to convert is not copied. */
const mapMembers = (value: unknown, convert: (member: unknown) => unknown): unknown => {
  if (Array.isArray(value)) return value.map(convert)
  if (!Predicate.isObject(value) || !isModel(value)) return value
  let copy: Record<string, unknown> | undefined
  for (const key in value) {
    const member = value[key]
    if (typeof member !== "object" || usersFields.has(key)) continue
    const converted = convert(member)
    if (converted !== member) (copy ??= { ...value })[key] = converted
  }
  return copy ?? value
}

/** An argument as the services take it. An invalid date is left for them to refuse, with its path. */
export const fromPlain = (value: unknown): unknown =>
  value instanceof Date && !Number.isNaN(value.getTime())
    ? DateTime.fromDateUnsafe(value)
    : mapMembers(value, fromPlain)

/** A result as promises give it. */
export const toTried = <A, E>(result: Result.Result<A, E>): Tried<A, E> =>
  Result.isSuccess(result) ? { ok: true, value: result.success } : { ok: false, error: result.failure }

/** Makes the function that gives an answer as promises give it. */
export const toPlain = (iterate: (stream: Stream.Stream<unknown, unknown>) => AsyncIterable<unknown>) => {
  const convert = (value: unknown): unknown => {
    if (typeof value !== "object") return value
    if (DateTime.isDateTime(value)) return DateTime.toDateUtc(value)
    if (Option.isOption(value)) return convert(Option.getOrUndefined(value))
    if (Result.isResult(value)) return toTried(Result.map(value, convert))
    // The streams of services require nothing, which the guard cannot know.
    if (Stream.isStream(value)) return iterate(value as Stream.Stream<unknown, unknown>)
    return mapMembers(value, convert)
  }
  return convert
}

/** A failure as promises reject with it: Effect's `SqlError` is the one that is not Pinwork's own. */
export const toPlainError = (error: unknown): unknown => {
  if (!isSqlError(error)) return error
  const { cause } = error.reason
  return new DatabaseFailed(`The database failed: ${Database.explain(error)}`, sqlStateOf(cause), cause)
}

const sqlStateOf = (cause: unknown): string | undefined =>
  Predicate.hasProperty(cause, "code") && Predicate.isString(cause.code) && /^(?!E)[\dA-Z]{5}$/.test(cause.code)
    ? cause.code
    : undefined
