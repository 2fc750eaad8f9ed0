import type { Issue } from "@pinwork/domain"
import { seeksEveryFault } from "@pinwork/domain/internal"
import { Ajv2020, type ErrorObject } from "ajv/dist/2020.js"
import formats from "ajv-formats"
import type * as Schema from "effect/Schema"
import { isObject } from "../jsonValue.ts"
import { inPlace, mapSubschemas, namedOf, reach } from "../keywords.ts"
import { compilePattern } from "../pattern.ts"
import { correct, prepare } from "./corrections.ts"
import { counted, Effort } from "./Effort.ts"
import { explain, issueOf } from "./explain.ts"

const makeAjv = (allErrors: boolean): Ajv2020 =>
  formats.default(
    new Ajv2020({
      allErrors,
      // Errors then carry their schema and data, from which `explain` works.
      verbose: true,
      // As the standard has it, a format that is not known is not checked.
      strict: false,
      logger: false,
      validateSchema: false,
      // Otherwise every object would have a field named `constructor`.
      ownProperties: true,
      code: { regExp: Object.assign((source: string) => compilePattern(source), { code: "compilePattern" }) }
    }),
    { keywords: false }
  )

const meta = makeAjv(true)

/** The first thing wrong with a schema's own keywords. */
export const schemaFault = (schema: Schema.JsonObject): Issue.Issue | undefined => {
  const [first] = meta.validateSchema(schema) === true ? [] : (meta.errors ?? [])
  return first && issueOf(first)
}

type Validator = (data: Schema.Json) => ReadonlyArray<Issue.Issue>

const compile = (ajv: Ajv2020, schema: Schema.JsonObject): Validator => {
  ajv.addSchema(schema, "data")
  const pointers = new Map<unknown, string>()
  const index = (subschema: Schema.Json, pointer: string): Schema.Json => {
    pointers.set(subschema, pointer)
    return isObject(subschema) ? mapSubschemas(subschema, (inner, path) => index(inner, pointer + path)) : subschema
  }
  index(schema, "")

  const errorsOf = (subschema: unknown, data: unknown): ReadonlyArray<ErrorObject> => {
    const fragment = (pointers.get(subschema) ?? "").split("/").map(encodeURIComponent).join("/")
    const validate = typeof subschema === "boolean" ? ajv.compile(subschema) : ajv.getSchema(`data#${fragment}`)
    return validate === undefined || validate(data) === true ? [] : (validate.errors ?? [])
  }
  const declares = (subschema: Schema.Json, field: string): boolean =>
    reach(schema, subschema, inPlace).some((part) => Object.hasOwn(namedOf(part, "properties"), field))
  const validate = ajv.compile(schema)
  return (data) => {
    if (validate(data)) return []
    const errors = validate.errors ?? []
    const issues = explain(errors, { errorsOf, declares })
    // An empty list would let the data in.
    return issues.length > 0 ? issues : errors.map(issueOf)
  }
}

/** Compiles a bundled schema to a function that lists what is wrong with data, and never changes it. */
export const validator = (bundled: Schema.JsonObject): Validator => {
  const schema = prepare(bundled)
  const firstFault = compile(correct(makeAjv(false)), schema)
  const effort = new Effort()
  let everyFault: Validator | undefined
  return (data) => {
    const first = firstFault(data)
    if (first.length === 0 || !seeksEveryFault(data)) return first
    const search = (everyFault ??= compile(effort.watch(correct(makeAjv(true))), counted(schema)))
    return effort.bounded(() => search(data)) ?? first
  }
}
