import { Api } from "@pinwork/api"
import { type Catalog, Sum } from "@pinwork/domain"
import * as OpenApi from "effect/http-api/OpenApi"
import type { JsonSchema } from "effect/JsonSchema"
import * as Record from "effect/Record"
import * as Result from "effect/Result"
import { Components } from "./Components.ts"
import { openObjects } from "./openObjects.ts"

const versionsOf = (sum: Sum.Any) =>
  sum.variants.flatMap(({ kind, versions }) => versions.map((shape, index) => ({ kind, version: index + 1, shape })))

/** Replaces the components `<family>Document` and `<family>Input` with a union of every kind and version. */
const spellOut = (components: Components, family: "Config" | "Job", sum: Sum.Any): void => {
  const members = versionsOf(sum).map(({ kind, version, shape }) => {
    const name = `${family}.${kind}.v${version}`
    const properties = {
      kind: { type: "string", enum: [kind] },
      version: { type: "integer", enum: [version] },
      data: components.add(`${name}.Data`, openObjects(shape.jsonSchema()))
    }
    const document = (required: ReadonlyArray<string>): JsonSchema => ({
      type: "object",
      description: `${kind}, version ${version}`,
      properties,
      required,
      additionalProperties: false
    })
    const needsData = Result.isFailure(Sum.validate(sum, { kind, version }))
    const written = ["kind", ...(version > 1 ? ["version"] : []), ...(needsData ? ["data"] : [])]
    return {
      stored: components.add(name, document(["kind", "version", "data"])),
      input: components.add(`${name}.Input`, document(written))
    }
  })
  if (members.length === 0) return
  components.schemas.set(`${family}Input`, { oneOf: members.map(({ input }) => input) })
  components.schemas.set(`${family}Document`, {
    description: "A document as stored. Beside a `decodeError` it may be none of these.",
    oneOf: members.map(({ stored }) => stored)
  })
}

/** The OpenAPI document of a server with this catalog, from which a generated client is typed down to each field. */
export const document = (catalog: Catalog.Catalog): OpenApi.OpenAPISpec => {
  const spec = OpenApi.fromApi(Api)
  const components = new Components(Record.map(spec.components.schemas, openObjects))
  spellOut(components, "Config", catalog.configs)
  spellOut(components, "Job", catalog.jobs)
  return { ...spec, components: { ...spec.components, schemas: Object.fromEntries(components.schemas) } }
}
