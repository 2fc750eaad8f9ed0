import { toStandardJsonSchema } from "@valibot/to-json-schema"
import { type } from "arktype"
import { Result, Schema } from "effect"
import * as v from "valibot"
import { describe, expect, it } from "vitest"
import { z } from "zod"
import { Sum, Variant } from "../src/index.ts"
import { libraries, passOn } from "./libraries.ts"

const ok = Result.getOrThrow
const issues = (result) => ok(Result.flip(result)).issues
const paths = (result) =>
  issues(result)
    .map(({ path }) => path)
    .sort()
const stored = (data, version = 1) => ({ kind: "K", version, data })
const at = "2030-01-31T09:00:00.000Z"

describe.each(libraries)("a version in $name", ({ order, strict }) => {
  const First = Variant.make("K", order())
  const Second = First.next(order({ more: true }), passOn, passOn)

  it("stores the input as given, and gives readers the output", () => {
    const document = ok(Sum.encode(First, { _tag: "K", price: 5, at, note: undefined, unknown: 1 }))
    expect(document).toStrictEqual(stored({ price: 5, at, unknown: 1 }))
    expect(ok(Sum.decode(First, document))).toEqual({ _tag: "K", price: 500, at: new Date(at), count: 1 })
    expect(ok(Sum.validate(First, document))).toStrictEqual(stored({ price: 5, at, unknown: 1 }))
  })

  it("points to each fault, also a missing or an unknown field", () => {
    const data = { "a/b": [{ n: 1, extra: 1 }, { n: "1" }, {}] }
    expect(paths(Sum.validate(Variant.make("K", strict), stored(data)))).toEqual([
      "/data/a~1b/0/extra",
      "/data/a~1b/1/n",
      "/data/a~1b/2/n"
    ])
    expect(paths(Sum.encode(First, { price: 5, at, note: "?" }))).toEqual(["/data/note"])
  })

  it("reads an upgraded document the same once it is written back, with no field transformed twice", () => {
    const Third = Second.next(order({ count: 7 }), passOn)
    const upgraded = ok(Sum.upgrade(Third, stored({ price: 5, at, gift: "never read" })))
    expect(upgraded).toEqual(stored({ price: 5, at, count: 1, gift: false }, 3))
    expect(ok(Sum.decode(Third, ok(Sum.validate(Third, upgraded))))).toEqual(
      ok(Sum.decode(First, stored({ price: 5, at })))
    )
  })

  it("gives an upgrade the stored data too, for a transformed field that moves", () => {
    const Renamed = First.next(order({ price: "amount" }), ({ count }, { price, at }) => ({ amount: price, at, count }))
    expect(ok(Sum.decode(Renamed, stored({ price: 5, at })))).toMatchObject({ amount: 500, count: 1 })
  })

  it("writes an older version when readers would get the same, and refuses when not", () => {
    const Held = Second.withWriteVersion(1)
    expect(ok(Sum.encode(Held, { price: 5, at }))).toMatchObject(stored({ price: 5, at }))
    expect(issues(Sum.encode(Held, { price: 5, at, gift: true }))).toEqual([
      { path: "/data/gift", message: "Version 1 cannot hold this value" }
    ])
  })

  it("gives write rules and the domain mapping the output", () => {
    const Cheap = First.withWriteRule(({ price }) => price < 1000 || { path: ["price"], issue: "Too dear" }).withDomain(
      {
        decode: ({ price }) => ({ cents: price }),
        encode: ({ cents }) => ({ price: cents / 100, at })
      }
    )
    expect(ok(Sum.decode(Cheap, ok(Sum.encode(Cheap, { cents: 900 }))))).toEqual({ _tag: "K", cents: 900 })
    expect(paths(Sum.encode(Cheap, { cents: 1000 }))).toEqual(["/data/price"])
  })
})

describe("a Standard Schema", () => {
  it("follows an Effect Schema, and is followed by one", () => {
    const Mixed = Variant.make("K", { n: Schema.FiniteFromString })
      .next(z.object({ n: z.number(), m: z.number().default(2) }), (...given) => ({ ...given[0], m: given.length }))
      .next({ sum: Schema.Finite }, ({ n, m }) => ({ sum: n + m }))
    expect(ok(Sum.decode(Mixed, stored({ n: "4" })))).toEqual({ _tag: "K", sum: 5 })
  })

  it("applies a new version's own transform to what the one before gave", () => {
    const cents = z
      .number()
      .default(3)
      .transform((n) => n * 100)
    const Named = Variant.make(
      "K",
      z.object({ name: z.string().transform((s) => `${s}!`), items: z.array(z.object({ cents })) })
    ).next(z.object({ name: z.string().toUpperCase(), items: z.array(z.object({ cents })) }), (v1) => v1)
    expect(ok(Sum.decode(Named, stored({ name: "a", items: [{ cents: 1 }, {}] })))).toEqual({
      _tag: "K",
      name: "A!",
      items: [{ cents: 100 }, { cents: 300 }]
    })
  })

  it("stores a date as its text, and refuses what JSON would garble", () => {
    const Loose = Variant.make("K", z.object({ at: z.coerce.date(), rest: z.unknown().optional() }))
    expect(ok(Sum.encode(Loose, { at: new Date(at) }))).toEqual(stored({ at }))
    const rest = [new Map(), Number.NaN, 1n, undefined, new Date(Number.NaN)]
    expect(paths(Sum.encode(Loose, { at, rest }))).toEqual(rest.map((_, index) => `/data/rest/${index}`))
    const cycle = {}
    Object.assign(cycle, { left: cycle, right: cycle })
    expect(issues(Sum.encode(Loose, { at, rest: cycle }))[0].message).toMatch(/more than 64 levels/)
  })

  it("keeps the document from code that changes what it is given", () => {
    const Careless = Variant.make("K", type({ list: "number[]" })).next(type({ list: "number[]" }), (v1, data) => {
      v1.list.push(2)
      data.list.push(3)
      return v1
    })
    expect(ok(Sum.validate(Careless, stored({ list: [1] })))).toEqual(stored({ list: [1] }))
  })

  it("is refused if it is asynchronous: as it is declared, or with Zod when a value meets that check", () => {
    const slow = v.objectAsync({
      a: v.pipeAsync(
        v.string(),
        v.checkAsync(async () => true)
      )
    })
    expect(() => Variant.make("K", slow)).toThrow(/"K": its schema is asynchronous/)
    expect(() => Variant.make("K").next(slow, () => ({ a: "" }))).toThrow(/asynchronous/)
    const Slow = Variant.make("K", z.object({ a: z.string().refine(async () => true) }))
    expect(issues(Sum.encode(Slow, { a: "" }))[0].message).toMatch(/its schema is asynchronous/)
  })

  it("reports what a transform threw", () => {
    const parse = (text) => new URL(text)
    for (const schema of [
      z.object({ a: z.string().transform(parse) }),
      v.object({ a: v.pipe(v.string(), v.transform(parse)) }),
      type({ a: type("string").pipe(parse) })
    ]) {
      expect(issues(Sum.decode(Variant.make("K", schema), stored({ a: "?" })))).toEqual([
        { path: "/data", message: "Decoding failed: Invalid URL" }
      ])
    }
  })

  it("stops at the first fault of large data: Zod by itself, and Valibot when told to", () => {
    const large = stored({ items: Array.from({ length: 20_000 }, () => ({})) })
    for (const schema of [
      z.object({ items: z.array(z.object({ a: z.string() })) }),
      toStandardJsonSchema(v.config(v.object({ items: v.array(v.object({ a: v.string() })) }), { abortEarly: true }))
    ]) {
      expect(paths(Sum.validate(Variant.make("K", schema), large))).toEqual(["/data/items/0/a"])
    }
  })

  it("describes all of a version's fields, as one object", () => {
    expect(() => Variant.make("K", { url: z.url() })).toThrow(/one schema for all its fields/)
    expect(issues(Sum.decode(Variant.make("K", z.string()), stored("a")))[0].message).toMatch(/to be an object/)
  })
})
