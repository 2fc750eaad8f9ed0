import type { Issue } from "@pinwork/domain"
import type { ErrorObject } from "ajv/dist/2020.js"
import * as Arr from "effect/Array"
import * as Order from "effect/Order"
import type * as Schema from "effect/Schema"
import { below } from "../jsonValue.ts"

type Errors = ReadonlyArray<ErrorObject>

/** What can be asked about the parts of the schema that gave the errors. */
interface Parts {
  readonly errorsOf: (schema: unknown, data: unknown) => Errors
  readonly declares: (schema: Schema.JsonObject, field: string) => boolean
}

/** The values that would do, when an error is about being the wrong type or constant altogether. */
const expected = ({ keyword, params }: ErrorObject): ReadonlyArray<string> => {
  if (keyword === "type") return [params.type].flat()
  if (keyword === "const") return [JSON.stringify(params.allowedValue)]
  return keyword === "enum" ? Array.from(params.allowedValues, (value) => JSON.stringify(value)) : []
}

const expecting = (path: string, errors: Errors): Issue.Issue => ({
  path,
  message: `Expected ${[...new Set(errors.flatMap(expected))].join(" | ")}`
})

/** One of Ajv's errors, at the field that a person would have to change and in the words of any other catalog. */
export const issueOf = (error: ErrorObject): Issue.Issue => {
  const { instancePath: path, keyword, params, message = "is not valid" } = error
  if (expected(error).length > 0) return expecting(path, [error])
  const unknown: unknown = params.additionalProperty ?? params.unevaluatedProperty
  if (typeof unknown === "string") return { path: below(path, unknown), message: "Unknown field" }
  if (keyword === "false schema") return { path, message: "Not allowed here" }
  if (keyword === "propertyNames") return { path: below(path, params.propertyName), message: "Not a valid field name" }
  if ("missingProperty" in params)
    return { path: below(path, params.missingProperty), message: "Missing required field" }
  return { path, message: message.replace(/^must/, "Must").replace("NOT", "not") }
}

/** The faults of a value that fits no alternative: those of the one that was meant, or else what tells them apart. */
const closest = (alternatives: ReadonlyArray<Errors>, parts: Parts): ReadonlyArray<Issue.Issue> => {
  const mismatches = alternatives.map((errors) => errors.filter((error) => expected(error).length > 0))
  const paths = mismatches.map((errors) => new Set(errors.map(({ instancePath }) => instancePath)))
  const shared = [...(paths[0] ?? [])].find((path) => paths.every((others) => others.has(path)))
  const atShared = mismatches.flat().filter(({ instancePath }) => instancePath === shared)
  if (shared !== undefined && new Set(atShared.map((error) => expected(error).join())).size > 1) {
    return [expecting(shared, atShared)]
  }
  const isTag = ({ keyword, instancePath }: ErrorObject): boolean =>
    keyword === "const" || keyword === "enum" || (keyword === "type" && instancePath === "")
  const tagDepth = (errors: Errors): number =>
    errors.filter(isTag).reduce((least, { instancePath }) => Math.min(least, instancePath.split("/").length), Infinity)
  // A fault inside the value speaks less against an alternative than one at its top, and a wrong tag most of all.
  const byDistance = Order.mapInput(
    Order.Tuple([Order.Number, Order.Number, Order.Number]),
    (errors: Errors) =>
      [-tagDepth(errors), errors.filter(({ instancePath }) => instancePath === "").length, errors.length] as const
  )
  return explain(Arr.sort(alternatives, byDistance)[0] ?? [], parts)
}

// Many faults under one long key would make a report far larger than the document.
const budgetChars = 1024 * 1024

const listed = (found: ReadonlyArray<() => ReadonlyArray<Issue.Issue>>): ReadonlyArray<Issue.Issue> => {
  const distinct = new Map<string, Issue.Issue>()
  let chars = 0
  for (const issues of found) {
    for (const issue of issues()) {
      chars += issue.path.length + issue.message.length
      if (chars >= budgetChars && distinct.size > 0) {
        return [...distinct.values(), { path: "", message: "Too many faults to list the rest" }]
      }
      distinct.set(`${issue.path}\n${issue.message}`, issue)
    }
  }
  return [...distinct.values()]
}

/**
 * Turns Ajv's errors into issues. Ajv lists the errors of every alternative just before the error of their `anyOf` or
 * `oneOf`, so this reads backwards, and tries the alternatives again to learn how many to pass over.
 */
export const explain = (errors: Errors, parts: Parts): ReadonlyArray<Issue.Issue> => {
  // Wording a fault can cost far more than finding it did, so only those that are listed get words.
  const found: Array<() => ReadonlyArray<Issue.Issue>> = []
  const hasOtherFault = errors.some(({ keyword }) => keyword !== "unevaluatedProperties")
  for (let index = errors.length - 1, error = errors[index]; error !== undefined; error = errors[--index]) {
    const { keyword, instancePath, params, schema, parentSchema = {}, data } = error
    if (keyword === "if" || error.propertyName !== undefined) continue
    // A part that fails evaluates none of its fields, but they are not unknown for that.
    if (
      keyword === "unevaluatedProperties" &&
      hasOtherFault &&
      parts.declares(parentSchema, params.unevaluatedProperty)
    )
      continue
    if (keyword !== "anyOf" && keyword !== "oneOf") {
      const fault = error
      found.push(() => [issueOf(fault)])
      continue
    }
    // A `oneOf` stops at the second alternative that fits.
    const second: number | undefined = params.passingSchemas?.[1]
    const alternatives = Arr.ensure(schema)
      .slice(0, second)
      .map((alternative) => parts.errorsOf(alternative, data))
    index -= alternatives.flat().length
    const issues = () =>
      second === undefined
        ? closest(alternatives, parts)
        : [{ path: "", message: "Must fit exactly one of the schemas in oneOf, but fits several" }]
    found.push(() => issues().map(({ path, message }) => ({ path: instancePath + path, message })))
  }
  return listed(found.reverse())
}
