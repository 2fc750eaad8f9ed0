import type * as JsonSchema from "effect/JsonSchema"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import type { Issue } from "../../Issue.ts"
import * as StrictJson from "../../StrictJson.ts"
import { unknownField } from "../explain.ts"
import { Faults } from "../Faults.ts"
import type { Outcome, StoredShape } from "../variantTypes.ts"
import { asJson } from "./asJson.ts"
import type { StandardIssue, StandardSchema } from "./StandardSchema.ts"
import { validate } from "./validate.ts"

// Some libraries quote the value that they refuse.
const messageChars = 1000

const listed = (issues: ReadonlyArray<StandardIssue>): ReadonlyArray<Issue> => {
  const faults = new Faults()
  for (const issue of issues) {
    if (faults.full) break
    const keys = Array.from(issue.path ?? [], (segment) => (typeof segment === "object" ? segment.key : segment))
    // Zod reports all the unknown fields of an object at the object.
    if ("code" in issue && issue.code === "unrecognized_keys" && "keys" in issue && Array.isArray(issue.keys)) {
      for (const key of issue.keys) faults.add([...keys, key], unknownField)
    } else faults.add(keys, issue.message.slice(0, messageChars).toWellFormed())
  }
  return faults.issues.length > 0 ? faults.issues : [{ path: "", message: "Expected a valid value" }]
}

// By default each library throws at a check that JSON Schema cannot express. The check still runs, so it can be left out.
const leniently: Readonly<Record<string, Record<string, unknown>>> = {
  zod: { unrepresentable: "any" },
  valibot: { errorMode: "ignore" },
  arktype: { fallback: ({ base }: { readonly base: unknown }) => base }
}

const jsonSchemaOf = ({ "~standard": { jsonSchema, vendor } }: StandardSchema): JsonSchema.JsonSchema => {
  const { $schema: _, ...root } =
    jsonSchema?.input({ target: "draft-2020-12", libraryOptions: leniently[vendor] }) ?? {}
  // A default or an example may be any value.
  return JSON.parse(JSON.stringify(root, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value)))
}

/** Reads one stored version through a Standard Schema. It has no way back from its output, so writers give its input. */
export const standardShape = (schema: StandardSchema): StoredShape => ({
  standard: schema,
  decode: (data): Outcome<unknown> => {
    const result = validate(schema, data)
    if (result.issues !== undefined) return Result.fail(listed(result.issues))
    return Predicate.isObject(result.value)
      ? Result.succeed(result.value)
      : Result.fail([{ path: "", message: "Expected the schema's output to be an object" }])
  },
  encode: (input) => Result.mapError(StrictJson.check(asJson(input)), ({ issues }) => issues),
  jsonSchema: () => jsonSchemaOf(schema)
})
