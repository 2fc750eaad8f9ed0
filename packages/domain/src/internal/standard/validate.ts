/** Runs a Standard Schema, synchronously. */
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import { seeksEveryFault } from "../faultSearch.ts"
import { reasonOf } from "../reasonOf.ts"
import { asJson } from "./asJson.ts"
import type { StandardIssue, StandardResult, StandardSchema } from "./StandardSchema.ts"

/** Why a schema that answers with a promise cannot be used. */
export const asynchronous = "its schema is asynchronous. Keep such a check in the code that writes or handles the value"

const refusal: StandardResult = { issues: [{ message: `This version cannot be used: ${asynchronous}` }] }

/** Whether a value is a Standard Schema. Those of ArkType are functions. */
export const isStandard = (value: unknown): value is StandardSchema =>
  Predicate.hasProperty(value, "~standard") && Predicate.hasProperty(value["~standard"], "validate")

/** What a schema answers, or undefined if that is a promise. It gets a copy, since it may change it or hand it on. */
const answerOf = (schema: StandardSchema, data: unknown): StandardResult | undefined => {
  const result = schema["~standard"].validate(asJson(data))
  if (!Predicate.isPromiseLike(result)) return result
  result.then(undefined, () => {})
  return undefined
}

/** Whether a schema is known to be asynchronous before it has seen a document. Zod's are not, until a value gets that far. */
export const isAsynchronous = (schema: StandardSchema): boolean =>
  schema["~standard"].vendor !== "zod" &&
  Result.getOrElse(
    Result.try(() => answerOf(schema, undefined) === undefined),
    () => false
  )

interface Zod extends StandardSchema {
  safeParse(
    value: unknown,
    options: { readonly abortEarly: boolean }
  ): { readonly data?: unknown; readonly error?: { readonly issues: ReadonlyArray<StandardIssue> } }
}

const isZod = (schema: StandardSchema): schema is Zod => schema["~standard"].vendor === "zod" && "safeParse" in schema

/**
 * Through the standard, Zod cannot stop at a first fault, and it answers with a promise when a transform throws.
 * `abortEarly` is not one of its documented options, and a release that lacks it only lists more faults.
 */
const zodAnswerOf = (schema: Zod, data: unknown): StandardResult | undefined => {
  try {
    const quick = schema.safeParse(asJson(data), { abortEarly: true })
    if (quick.error === undefined) return { value: quick.data }
    return (seeksEveryFault(data) && schema.safeParse(asJson(data), { abortEarly: false }).error) || quick.error
  } catch (thrown) {
    if (/synchronous parse/i.test(reasonOf(thrown))) return undefined
    throw thrown
  }
}

/** A schema's output for some data, or its faults. It throws what the schema's own code does. */
export const validate = (schema: StandardSchema, data: unknown): StandardResult =>
  (isZod(schema) ? zodAnswerOf(schema, data) : answerOf(schema, data)) ?? refusal
