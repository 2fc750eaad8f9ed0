import { expect, it } from "@effect/vitest"
import { Schema } from "effect"
import { Nulls, Timestamp } from "../src/index.ts"

const { Struct, optional, optionalKey } = Schema
const dropped = (schema, json) => Nulls.drop(Schema.toCodecJson(schema), json)

it("an optional field that is null is left out, at any depth, and the input is not changed", () => {
  const item = Struct({ a: optionalKey(Schema.Int), at: optional(Timestamp) })
  const schema = Struct({ items: Schema.Array(item), one: optionalKey(Schema.NullOr(item)) })
  const json = { items: [{ a: null, at: null }, { a: 0 }, null], one: { a: null } }
  expect(dropped(schema, json)).toStrictEqual({ items: [{}, { a: 0 }, null], one: {} })
  expect(json.items[0]).toEqual({ a: null, at: null })
})

it("null stays where it has a meaning, is required, is unknown or is inside a value", () => {
  const schema = Struct({
    limit: optionalKey(Schema.NullOr(Schema.Int)),
    result: optionalKey(Schema.Json),
    data: optionalKey(Schema.Json),
    names: optionalKey(Schema.Record(Schema.String, Schema.Int)),
    required: Schema.Int
  })
  const json = { limit: null, result: null, data: { a: null }, names: { a: null }, required: null, typo: null }
  expect(dropped(schema, json)).toStrictEqual(json)
})

it("null stays where it is refused, whatever is added to that schema afterwards", () => {
  const schema = Struct({
    count: optionalKey(Nulls.refused(Schema.Int).check(Schema.isGreaterThan(0)).annotate({ description: "A count" })),
    at: optionalKey(Nulls.refused(Timestamp)),
    filter: Nulls.refused(Struct({ kind: optionalKey(Schema.String) })).check(Schema.makeFilter(() => true))
  })
  const json = { count: null, at: null, filter: { kind: null } }
  expect(dropped(schema, json)).toStrictEqual(json)
})

it("a field cannot both refuse null and read it as undefined", () => {
  for (const schema of [
    Struct({ a: optional(Nulls.refused(Schema.Int)) }),
    Nulls.refused(Struct({ a: optional(Schema.Int) }))
  ]) {
    expect(() => dropped(schema, {})).toThrow("must be Schema.optionalKey")
  }
})

it("in a union, a field that another member has may be null too", () => {
  const schema = Schema.Union([
    Struct({ outcome: Schema.Literal("fail"), delayMs: optionalKey(Schema.Int) }),
    Struct({ outcome: Schema.Literal("complete"), result: optionalKey(Schema.Json) })
  ])
  expect(dropped(schema, { outcome: "complete", delayMs: null, result: null })).toStrictEqual({
    outcome: "complete",
    result: null
  })
})
