import { expect, layer } from "@effect/vitest"
import { Catalog, Sum, Variant } from "@pinwork/domain"
import { Validator } from "@seriousme/openapi-schema-validator"
import { Ajv2020 } from "ajv/dist/2020.js"
import { Effect } from "effect"
import { libraries, passOn } from "../../../packages/domain/test/libraries.ts"
import { adminToken, Api, serve } from "./Harness.ts"

const at = "2030-01-31T09:00:00.000Z"

layer(Api.layer({ adminToken }), { excludeTestServices: true })("a server whose catalog is in", (it) => {
  it.effect.each(libraries)(
    "$name documents its input, points to faults, and takes back what it upgraded",
    ({ name, order, tree }) =>
      Effect.gen(function* () {
        const Order = Variant.make("Order", order()).next(order({ more: true }), passOn)
        const api = yield* serve({ catalog: Catalog.make({ configs: Sum.make(Order, Variant.make("Tree", tree())) }) })

        const { body: spec } = yield* api.get("/openapi.json")
        expect(yield* Effect.promise(() => new Validator().validate(structuredClone(spec)))).toEqual({ valid: true })
        const fits = new Ajv2020({ strict: false, validateFormats: false }).compile({
          components: spec.components,
          $ref: "#/components/schemas/ConfigInput"
        })
        expect(fits({ kind: "Order", data: { price: 5, at } })).toBe(true)
        expect(fits({ kind: "Order", data: { price: "5", at } })).toBe(false)
        expect(fits({ kind: "Tree", data: { kids: [{ kids: [] }] } })).toBe(true)
        expect(fits({ kind: "Tree", data: { kids: [{ kids: 1 }] } })).toBe(false)

        expect((yield* api.get("/docs")).text).toContain('"kids"')

        const configs = `/v1/apps/${name.toLowerCase()}/configs`
        yield* api.put(`/v1/apps/${name.toLowerCase()}`)
        const refused = yield* api.post(configs, { kind: "Order", data: { price: "5", at } })
        expect(refused.body.issues).toEqual([{ path: "/data/price", message: expect.stringContaining("number") }])

        const roundTrip = Effect.fnUntraced(function* (document) {
          const { address } = (yield* api.post(configs, document)).body
          return (yield* api.get(`${configs}/${address}?upgrade=true`)).body
        })
        const old = yield* roundTrip({ kind: "Order", data: { price: 5, at } })
        expect(old.document.data).toEqual({ price: 5, at })
        expect(old.latest).toEqual({ kind: "Order", version: 2, data: { price: 5, at, count: 1 } })
        expect((yield* roundTrip(old.latest)).document).toEqual(old.latest)
      })
  )
})
