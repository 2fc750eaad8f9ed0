import { expect, layer } from "@effect/vitest"
import { createClient } from "@hey-api/openapi-ts"
import { Api as Definition } from "@pinwork/api"
import { CatalogFile } from "@pinwork/catalog"
import { Validator } from "@seriousme/openapi-schema-validator"
import { Ajv2020 } from "ajv/dist/2020.js"
import { Effect } from "effect"
import { OpenApi } from "effect/http-api"
import { spawnSync } from "node:child_process"
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { adminToken, Api, serve } from "./Harness.ts"

const documentOf = (api) => Effect.map(api.get("/openapi.json"), ({ body }) => body)
const validate = (document) => Effect.promise(() => new Validator().validate(structuredClone(document)))

const scratch = Effect.acquireRelease(
  Effect.sync(() => mkdtempSync(join(tmpdir(), "pinwork-client-"))),
  (folder) => Effect.sync(() => rmSync(folder, { recursive: true }))
)

const draft07 = "http://json-schema.org/draft-07/schema#"
const number = { type: "number" }

// Each kind's schema, with data that fits it and data that does not.
const asPeopleWriteThem = {
  Tree: [
    { type: "object", properties: { kids: { type: "array", items: { $ref: "#" } } } },
    { kids: [{}] },
    { kids: [1] }
  ],
  Pair: [
    { $schema: draft07, definitions: { n: number }, items: [{ $ref: "#/definitions/n" }], additionalItems: false },
    [1],
    [1, 2]
  ],
  "a b": [{ $id: "https://x.example/a", $ref: "b", $defs: { b: { $id: "b", ...number } } }, 1, "1"],
  "a/b": [{ $ref: "#text", $defs: { t: { $anchor: "text", type: "string" } } }, "1", 1],
  Deep: [{ properties: { "x/y": number, z: { $ref: "#/properties/x~1y" } } }, { z: 1 }, { z: "1" }],
  Free: [
    { properties: { default: { type: "object" }, a: { const: { type: "object" } } } },
    { a: { type: "object" } },
    { default: 1 }
  ],
  Sealed: [{ allOf: [{ type: "object" }], unevaluatedProperties: false }, {}, { a: 1 }],
  Closed: [{ properties: { no: { $ref: "#/$defs/never" } }, $defs: { never: false } }, {}, { no: 1 }]
}

layer(Api.layer({ adminToken }), { excludeTestServices: true })("the OpenAPI document", (it) => {
  it("is as committed, so that a change to the API shows in review", () =>
    expect(`${JSON.stringify(OpenApi.fromApi(Definition), null, 2)}\n`).toMatchFileSnapshot(
      "__snapshots__/openapi.json.snap"
    ))

  it.effect("passes a standard validator", () =>
    Effect.gen(function* () {
      expect(yield* validate(yield* documentOf(yield* Api))).toEqual({ valid: true })
    })
  )

  it.effect("generates a client that is typed by the catalog, and does the main job", () =>
    Effect.gen(function* () {
      const api = yield* Api
      const folder = yield* scratch
      const input = yield* documentOf(api)
      yield* Effect.promise(() =>
        createClient({ input, output: join(folder, "client"), logs: { level: "silent", file: false } })
      )
      copyFileSync(join(import.meta.dirname, "generated/mainJob.ts"), join(folder, "mainJob.ts"))
      const compilerOptions = {
        strict: true,
        noEmit: true,
        module: "preserve",
        allowImportingTsExtensions: true,
        types: []
      }
      writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }))
      const tsc = join(import.meta.dirname, "../../../node_modules/.bin/tsc")
      expect(spawnSync(tsc, ["-p", folder], { encoding: "utf8" })).toMatchObject({ status: 0, stdout: "" })

      const { job, types } = yield* Effect.promise(async () =>
        (await import(join(folder, "mainJob.ts"))).mainJob(api.url, adminToken)
      )
      expect(job).toMatchObject({ state: "completed", result: 3, latest: { data: { width: 5 } } })
      expect(types).toEqual(["config.stored", "rollout.created", "job.enqueued", "job.completed"])
    })
  )

  it.effect("keeps the meaning of a catalog's JSON Schemas, whatever their draft and references", () =>
    Effect.gen(function* () {
      const kinds = Object.entries(asPeopleWriteThem)
      const file = join(yield* scratch, "catalog.json")
      writeFileSync(
        file,
        JSON.stringify({ configs: Object.fromEntries(kinds.map(([kind, [schema]]) => [kind, [{ schema }]])) })
      )
      const document = yield* documentOf(yield* serve({ catalog: yield* CatalogFile.load(file) }))
      expect(yield* validate(document)).toEqual({ valid: true })
      const { KindDescription, "Config.Free.v1.Data": Free } = document.components.schemas
      const anyObject = { type: "object", additionalProperties: true }
      expect(KindDescription.properties.versions.items.properties.schema).toEqual(anyObject)
      expect(Free.properties.default).toEqual(anyObject)
      const fits = new Ajv2020({ strict: false }).compile({
        components: document.components,
        $ref: "#/components/schemas/ConfigInput"
      })
      for (const [kind, [, good, bad]] of kinds) {
        expect([fits({ kind, data: good }), fits({ kind, data: bad })], kind).toEqual([true, false])
      }
    })
  )
})
