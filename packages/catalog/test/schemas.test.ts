import { describe, expect, it } from "@effect/vitest"
import { Sum } from "@pinwork/domain"
import { Effect } from "effect"
import { catalogOf, jsonCatalog } from "./files.ts"

const issuesOf = ({ configs }, data, kind = "K", version = 1) =>
  Sum.decode(configs, { kind, version, data }).failure?.issues.map(
    ({ path, message }) => `${path.replace("/data", "")} ${message}`
  ) ?? []

const draft07 = "http://json-schema.org/draft-07/schema#"
const tagged = (type, properties) => ({ properties: { type: { const: type }, ...properties }, required: ["type"] })
const shapes = { $defs: { Box: tagged("box", { side: { type: "number" } }) } }
const union = { ...shapes, oneOf: [tagged("dot", {}), { $ref: "#/$defs/Box" }] }
const closed = { allOf: [{ properties: { id: true } }], oneOf: union.oneOf, unevaluatedProperties: false }
const listOf = (type) => ({ $id: `urn:${type}`, $ref: "urn:list", $defs: { T: { $dynamicAnchor: "item", type } } })

describe("a JSON Schema", () => {
  it.effect.each([
    ["leaves objects open", { properties: { a: { default: 1 } } }, { b: 1 }, undefined, []],
    [
      "lists every fault at its field",
      { required: ["a/b", "constructor"], properties: { n: { type: "integer" } }, additionalProperties: false },
      undefined,
      { n: "1", x: 1 },
      ["/a~1b Missing required field", "/constructor Missing required field", "/x Unknown field", "/n Expected integer"]
    ],
    [
      "has tuples in draft-07",
      { $schema: draft07, items: [{ type: "string" }], additionalItems: { type: "number" } },
      ["a", 1],
      [1, "a"],
      ["/0 Expected string", "/1 Expected number"]
    ],
    ["has tuples in 2020-12", { prefixItems: [{ type: "string" }], items: false }, ["a"], [1], ["/0 Expected string"]],
    [
      "has dependencies in draft-07",
      { $schema: draft07, dependencies: { a: ["b"], c: { required: ["d"] } } },
      { b: 1 },
      { a: 1, c: 1 },
      ["/b Missing required field", "/d Missing required field"]
    ],
    ["has exclusive bounds in draft-04", { minimum: 0, exclusiveMinimum: true }, 1, 0, ["Must be > 0"]],
    ["is nullable in OpenAPI", { type: "string", nullable: true }, null, 1, ["Expected string | null"]],
    [
      "has conditions",
      JSON.parse('{"if":{"required":["tls"]},"then":{"required":["cert"]},"else":{"properties":{"cert":false}}}'),
      { tls: true, cert: "x" },
      { tls: true },
      ["/cert Missing required field"]
    ],
    [
      "closes what allOf leaves",
      { allOf: [{ properties: { a: true } }], unevaluatedProperties: false },
      { a: 1 },
      { a: 1, b: 1 },
      ["/b Unknown field"]
    ],
    ["checks known formats", { format: "date" }, "2030-02-28", "2030-02-30", ['Must match format "date"']],
    [
      "passes over unknown words",
      { format: "slug", "x-ui": 1, $async: true, type: "string" },
      "a",
      1,
      ["Expected string"]
    ],
    [
      "takes a pattern that is not valid Unicode syntax",
      { pattern: "^a\\_$" },
      "a_",
      "b",
      ['Must match pattern "^a\\_$"']
    ],
    [
      "holds a schema",
      { items: { $ref: draft07 } },
      [{ type: "string" }],
      [{ minimum: "" }],
      ["/0/minimum Expected number"]
    ],
    [
      "prefers the alternative that fits at the top",
      { anyOf: [{ required: ["$ref"] }, { properties: { a: { maximum: 1 }, b: { maximum: 1 } } }] },
      { a: 1 },
      { a: 2, b: 2 },
      ["/a Must be <= 1", "/b Must be <= 1"]
    ],
    [
      "counts in cents",
      { items: { multipleOf: 0.01 } },
      [0, 0.07, -19.99, 1234567.89, 1e21],
      [0.075, 1.0000000001],
      ["/0 Must be a multiple of 0.01", "/1 Must be a multiple of 0.01"]
    ],
    [
      "closes a base and whichever alternative fits",
      { ...shapes, items: closed },
      [
        { type: "dot", id: 1 },
        { type: "box", id: 1, side: 1 }
      ],
      [
        { type: "box", side: 1 },
        { type: "dot", side: 1, constructor: 1 }
      ],
      ["/1/side Unknown field", "/1/constructor Unknown field"]
    ],
    [
      "calls no field unknown for being in a part that fails",
      { ...shapes, ...closed },
      undefined,
      { type: "box", id: 1, side: "", x: 1 },
      ["/side Expected number", "/x Unknown field"]
    ],
    [
      "holds a schema of 2020-12",
      { items: { $ref: "https://json-schema.org/draft/2020-12/schema" } },
      [{ properties: { a: { type: "string" } } }],
      [{ properties: { a: { minimum: "" } } }],
      ["/0/properties/a/minimum Expected number"]
    ],
    [
      "holds a schema of 2019-09",
      { items: { $ref: "https://json-schema.org/draft/2019-09/schema" } },
      [{ properties: { a: { type: "string" } } }],
      [{ properties: { a: { minimum: "" } } }],
      ["/0/properties/a/minimum Expected number"]
    ],
    [
      "gives a $dynamicRef the meaning of the way that led to it",
      {
        properties: { words: listOf("string"), sizes: listOf("number"), any: { $ref: "urn:list" } },
        $defs: { List: { $id: "urn:list", items: { $dynamicRef: "#item" }, $defs: { T: { $dynamicAnchor: "item" } } } }
      },
      { words: ["a"], sizes: [1], any: ["a", 1] },
      { words: [1], sizes: ["a"] },
      ["/words/0 Expected string", "/sizes/0 Expected number"]
    ],
    [
      "checks a field named __proto__",
      JSON.parse('{"items":{"properties":{"__proto__":{"type":"number"}},"additionalProperties":false}}'),
      JSON.parse('[{"__proto__":1}]'),
      JSON.parse('[{"__proto__":"x"}]'),
      ["/0/__proto__ Expected number"]
    ],
    [
      "has patterns and dependencies named __proto__",
      JSON.parse('{"patternProperties":{"__proto__":{"type":"number"}},"dependencies":{"__proto__":["a"]}}'),
      { b: 1 },
      JSON.parse('{"__proto__":1,"a__proto__":"x"}'),
      ["/a__proto__ Expected number", "/a Missing required field"]
    ],
    [
      "compares objects whatever their fields are called",
      { items: { anyOf: [{ const: { valueOf: 1 } }, { enum: [{ a: 1, constructor: {} }, null] }] } },
      [{ valueOf: 1 }, { constructor: {}, a: 1 }, null],
      [{ toString: 1 }],
      ['/0 Expected {"valueOf":1} | {"a":1,"constructor":{}} | null']
    ],
    ["has rules for names", { propertyNames: { maxLength: 1 } }, { a: 1 }, { ab: 1 }, ["/ab Not a valid field name"]],
    [
      "blames the alternative that was meant",
      union,
      { type: "dot" },
      { type: "box", side: "" },
      ["/side Expected number"]
    ],
    [
      "blames the tag when none was",
      { ...shapes, items: { oneOf: union.oneOf } },
      [],
      [{ type: "x" }],
      ['/0/type Expected "dot" | "box"']
    ],
    [
      "tells when several fit",
      { oneOf: [{ type: "string" }, { minimum: 0 }, { maximum: 5 }, { type: "null" }] },
      9,
      3,
      ["Must fit exactly one of the schemas in oneOf, but fits several"]
    ],
    [
      "recurses",
      {
        properties: { kids: { items: { $ref: "#" } }, name: { $ref: "#name" } },
        definitions: { n: { $id: "#name", type: "string" } }
      },
      { kids: [{ name: "a" }] },
      { kids: [{ kids: [{ name: 1 }] }] },
      ["/kids/0/kids/0/name Expected string"]
    ]
  ])("$0", ([, schema, valid, invalid, issues]) =>
    Effect.gen(function* () {
      const catalog = yield* catalogOf(schema)
      if (valid !== undefined)
        expect(
          Sum.decode(catalog.configs, { kind: "K", version: 1, data: structuredClone(valid) }).success.data
        ).toEqual(valid)
      if (invalid !== undefined) expect(issuesOf(catalog, invalid).map((issue) => issue.trim())).toEqual(issues)
    })
  )

  it.effect("refers to what the catalog shares, to another kind's $id and to files, and is published whole", () =>
    Effect.gen(function* () {
      const properties = {
        port: { $ref: "#/$defs/Port" },
        owner: { $ref: "https://example.com/owner" },
        tag: { $ref: "schemas/common.yaml#/definitions/Tag" }
      }
      const catalog = yield* jsonCatalog(
        {
          $defs: { Port: { type: "integer" } },
          configs: {
            K: [{ schema: { properties } }],
            Owner: [{ schema: { $id: "https://example.com/owner", type: "object" } }]
          }
        },
        { "schemas/common.yaml": "definitions: { Tag: { $ref: text.json } }", "schemas/text.json": { type: "string" } }
      )
      expect(issuesOf(catalog, { port: "", owner: 1, tag: 1 })).toEqual([
        "/port Expected integer",
        "/owner Expected object",
        "/tag Expected string"
      ])
      expect(catalog.configs.variants[0].versions[0].jsonSchema()).toEqual({
        properties: { port: { $ref: "#/$defs/Port" }, owner: { $ref: "#/$defs/schema" }, tag: { $ref: "#/$defs/Tag" } },
        $defs: {
          Port: { type: "integer" },
          schema: { type: "object" },
          Tag: { $ref: "#/$defs/text" },
          text: { type: "string" }
        }
      })
    })
  )

  it.effect("keeps its own definitions when it is a copy of the version before, $id and all", () =>
    Effect.gen(function* () {
      const schema = (type) => ({ $id: "urn:k", items: { $ref: "urn:k#/$defs/Item" }, $defs: { Item: { type } } })
      const upgrade = [{ op: "replace", path: "", value: [] }]
      const catalog = yield* jsonCatalog({
        configs: { K: [{ schema: schema("string") }, { schema: schema("number"), upgrade }] }
      })
      expect([issuesOf(catalog, [1], "K", 1), issuesOf(catalog, [1], "K", 2)]).toEqual([["/0 Expected string"], []])
    })
  )

  it.effect("may name the limits of a 64-bit integer", () =>
    Effect.gen(function* () {
      const catalog = yield* jsonCatalog('{"configs":{"K":[{"schema":{"maximum":9223372036854775807}}]}}')
      expect([issuesOf(catalog, 1).length, issuesOf(catalog, 1e19).length]).toEqual([0, 1])
    })
  )

  it.effect("loads whatever its annotations hold, and publishes those that are well formed", () =>
    Effect.gen(function* () {
      const large = '"default":{"n":9223372036854775807},"examples":[9223372036854775807],"x-max":9223372036854775807'
      const malformed = '"deprecated":"Use count","description":null,"readOnly":"yes","title":["a"]'
      const catalog = yield* catalogOf({ $ref: "a.json" }, { "a.json": `{${large},${malformed}}` })
      expect(catalog.configs.variants[0].versions[0].jsonSchema().$defs.a).toEqual({
        default: { n: 2 ** 63 },
        examples: [2 ** 63],
        deprecated: true
      })
      const error = yield* Effect.flip(catalogOf({ $ref: "a.json" }, { "a.json": '{"enum":[9223372036854775807]}' }))
      expect(error.message).toContain("/enum/0: The integer is too large")
    })
  )

  it.effect("finds a URL in a file beside it", () =>
    Effect.gen(function* () {
      const properties = {
        count: { $ref: "https://schemas.example/count.json" },
        next: { $ref: "https://schemas.example/api/v2/count.json" },
        tag: { $ref: "https://schemas.example/common#/$defs/Tag" }
      }
      const catalog = yield* catalogOf(
        { $ref: "schemas/main.json" },
        {
          "schemas/main.json": { properties },
          "schemas/count.json": { type: "integer" },
          "schemas/v2/count.json": { type: "array" },
          "common.json": { $defs: { Tag: { type: "string" } } }
        }
      )
      expect(issuesOf(catalog, { count: "", next: 1, tag: 1 })).toEqual([
        "/count Expected integer",
        "/next Expected array",
        "/tag Expected string"
      ])
    })
  )

  it.effect.each([
    ["a file that is not there", ["other.json"]],
    ["the file that names it", ["schema.json"]],
    ["the copy of another URL", ["v1/count.json", "v2/count.json"]]
  ])("does not take a URL for $0", ([, names]) =>
    Effect.gen(function* () {
      const prefixItems = names.map((name) => ({ $ref: `https://schemas.example/${name}` }))
      const files = { "schema.json": { prefixItems }, "count.json": { type: "integer" } }
      const error = yield* Effect.flip(catalogOf({ $ref: "schema.json" }, files))
      expect(error.message).toContain(`${names.at(-1)}" leads nowhere: nothing is fetched`)
    })
  )

  it.effect("gets no rounded integer from an upgrade", () =>
    Effect.gen(function* () {
      const upgrade = '[{"op":"add","path":"/a","value":{"maximum":9223372036854775807}}]'
      const error = yield* Effect.flip(
        jsonCatalog(`{"configs":{"K":[{"schema":{}},{"schema":{},"upgrade":${upgrade}}]}}`)
      )
      expect(error.message).toContain("/configs/K/1/upgrade/0/value/maximum: The integer is too large")
    })
  )

  it.effect("finds equal items among very many, whatever the order of their keys", () =>
    Effect.gen(function* () {
      const catalog = yield* catalogOf({ uniqueItems: true })
      const items = Array.from({ length: 60_000 }, (_, id) => ({ id, valueOf: 0 }))
      expect(issuesOf(catalog, [...items, 1, "1", [1], null])).toEqual([])
      expect(issuesOf(catalog, [...items, { valueOf: 0, id: 7 }])).toEqual([
        " Must not have duplicate items (items ## 7 and 60000 are identical)"
      ])
      expect(issuesOf(yield* catalogOf({ uniqueItems: false }), [1, 1])).toEqual([])
    })
  )

  it.effect("judges deep data under a recursive union without trying every path through it", () =>
    Effect.gen(function* () {
      const node = (op) => ({ required: ["op"], properties: { op: { const: op }, of: { $ref: "#" } } })
      const catalog = yield* catalogOf({ anyOf: [node("not"), node("abs"), node("neg")] })
      const chain = (leaf) => Array.from({ length: 50 }).reduce((of) => ({ op: "neg", of }), { op: leaf })
      expect(issuesOf(catalog, chain("abs"))).toEqual([])
      expect(issuesOf(catalog, chain("nope"))).toEqual([`${"/of".repeat(50)}/op Expected "not" | "abs" | "neg"`])
    })
  )

  it.effect("gives the first fault of data that is too large to search", () =>
    Effect.gen(function* () {
      const catalog = yield* catalogOf({ items: { required: ["a", "b"] } })
      expect(issuesOf(catalog, Array(300_000).fill({}))).toEqual(["/0/a Missing required field"])
    })
  )

  it.effect("bounds its report when many faults share one long path", () =>
    Effect.gen(function* () {
      const catalog = yield* catalogOf({ additionalProperties: { items: { type: "string" } } })
      const issues = issuesOf(catalog, { ["k".repeat(100_000)]: Array(5000).fill(1) })
      expect([issues.length < 20, issues.at(-1)]).toEqual([true, " Too many faults to list the rest"])
    })
  )
})
