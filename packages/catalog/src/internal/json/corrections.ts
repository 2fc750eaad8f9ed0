/** Where Ajv departs from JSON Schema in ways that would refuse valid data, or pass over a field. */
import { _, type Ajv2020, type KeywordCxt, str } from "ajv/dist/2020.js"
import * as Predicate from "effect/Predicate"
import type * as Schema from "effect/Schema"
import { fingerprint, isObject, memberOf } from "../jsonValue.ts"
import { mapSubschemas, namedOf } from "../keywords.ts"

/** A number as it is written: `digits` × 10^`exponent`. */
const decimal = (value: number): { readonly digits: bigint; readonly exponent: number } => {
  const [mantissa = "", exponent = ""] = value.toExponential().split("e")
  const [whole = "", fraction = ""] = mantissa.split(".")
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length }
}

// Ajv divides floats, by which 1234567.89 is no multiple of 0.01 at any useful tolerance.
const isMultiple = (step: number, value: number): boolean => {
  const [divisor, dividend] = [decimal(step), decimal(value)]
  const unit = Math.min(divisor.exponent, dividend.exponent)
  const inUnits = ({ digits, exponent }: typeof divisor): bigint => digits * 10n ** BigInt(exponent - unit)
  return inUnits(dividend) % inUnits(divisor) === 0n
}

// Ajv's comparison of objects calls a field named `valueOf` or `toString`, and throws.
const oneOf = (allowed: Schema.JsonArray): ((data: Schema.Json) => boolean) => {
  const scalars = new Set(allowed)
  const composites = new Set(allowed.filter(Predicate.isObjectOrArray).map(fingerprint))
  return (data) =>
    Predicate.isObjectOrArray(data) ? composites.size > 0 && composites.has(fingerprint(data)) : scalars.has(data)
}

/** The places of two equal items. Ajv compares each item with every other. */
const twinsIn = (items: Schema.JsonArray): readonly [number, number] | undefined => {
  const places = new Map<string, number>()
  for (const [index, item] of items.entries()) {
    const text = fingerprint(item)
    const first = places.get(text)
    if (first !== undefined) return [first, index]
    places.set(text, index)
  }
  return undefined
}

const uniqueItems = (context: KeywordCxt): void => {
  const { gen, data, schema } = context
  if (schema !== true) return
  const twins = gen.const("twins", _`${gen.scopeValue("func", { ref: twinsIn })}(${data})`)
  context.setParams({ twins })
  context.fail(twins)
}

const tracking = "pinwork:trackEvaluated"

// Ajv starts its record of evaluated fields inside the first branch that adds to it. When that branch is not taken, it
// forgets the fields of a `$ref` or an `allOf` beside it, or keeps those of the item before.
const startRecord = ({ gen, it }: KeywordCxt): void => void (it.props = gen.var("props", _`Object.create(null)`))

/** Gives Ajv an exact `multipleOf`, a safe `const` and `enum`, a linear `uniqueItems`, and the keyword that `prepare` adds. */
export const correct = (ajv: Ajv2020): Ajv2020 =>
  ajv
    .removeKeyword("multipleOf")
    .addKeyword({
      keyword: "multipleOf",
      type: "number",
      validate: isMultiple,
      errors: false,
      error: { message: ({ schemaCode }) => str`must be a multiple of ${schemaCode}` }
    })
    .removeKeyword("const")
    .addKeyword({
      keyword: "const",
      before: "not",
      compile: (value: Schema.Json) => oneOf([value]),
      errors: false,
      error: { message: "must be equal to constant", params: ({ schemaCode }) => _`{allowedValue: ${schemaCode}}` }
    })
    .removeKeyword("enum")
    .addKeyword({
      keyword: "enum",
      before: "not",
      compile: oneOf,
      errors: false,
      error: { message: "must be in the enum", params: ({ schemaCode }) => _`{allowedValues: ${schemaCode}}` }
    })
    .removeKeyword("uniqueItems")
    .addKeyword({
      keyword: "uniqueItems",
      type: "array",
      before: "maxContains",
      code: uniqueItems,
      error: {
        message: ({ params: { twins } }) =>
          str`must NOT have duplicate items (items ## ${_`${twins}[0]`} and ${_`${twins}[1]`} are identical)`
      }
    })
    .addKeyword({ keyword: tracking, before: "$ref", code: startRecord })

// Ajv passes over the key `__proto__` in `properties` and `patternProperties`, but not a pattern that means the same.
const withProto = (schema: Schema.JsonObject): Schema.JsonObject => {
  const patterns = Object.entries({ properties: "^(?:__proto__)$", patternProperties: "(?:__proto__)" }).flatMap(
    ([keyword, pattern]) => {
      const subschema = memberOf(schema[keyword], "__proto__")
      return subschema === undefined ? [] : [[pattern, subschema] as const]
    }
  )
  if (patterns.length === 0) return schema
  return { ...schema, patternProperties: { ...namedOf(schema, "patternProperties"), ...Object.fromEntries(patterns) } }
}

/** The form of a bundled schema to compile. Only one that asks which fields are evaluated pays for tracking them. */
export const prepare = (bundled: Schema.JsonObject): Schema.JsonObject => {
  const isTracked = JSON.stringify(bundled).includes('"unevaluatedProperties"')
  const visit = (schema: Schema.JsonObject): Schema.JsonObject => ({
    ...withProto(mapSubschemas(schema, (subschema) => (isObject(subschema) ? visit(subschema) : subschema))),
    ...(isTracked && { [tracking]: true })
  })
  return visit(bundled)
}
