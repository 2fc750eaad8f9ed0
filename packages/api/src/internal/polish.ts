/** Makes the generated OpenAPI document what a reader, or a generator of clients, expects. */
import { Limits } from "@pinwork/domain"
import type { JsonSchema } from "effect/JsonSchema"
import type * as OpenApi from "effect/http-api/OpenApi"
import * as Record from "effect/Record"
import * as String from "effect/String"

type Operation = OpenApi.OpenAPISpecOperation
type Response = OpenApi.OpenApiSpecResponse

const retryAfter = { "retry-after": { required: true, schema: { type: "integer", description: "In seconds." } } }

const problemsOf = (response: Response): ReadonlyArray<string> =>
  Array.from(JSON.stringify(response).matchAll(/schemas\/(\w+)Problem/g), ([, name = ""]) => name)

const successes: Partial<Record<string, string>> = { 200: "OK", 201: "Created", 204: "Done" }

// Parameters are text on the wire, but OpenAPI describes what the text means.
const parameterTypes: Partial<Record<string, JsonSchema>> = {
  limit: { type: "integer", minimum: 1, maximum: Limits.pageItems, default: Limits.defaultPageItems },
  waitMs: { type: "integer", minimum: 0, maximum: Limits.waitMs, default: 0 },
  spanMs: { type: "integer", minimum: 1000, maximum: 3_600_000, default: 300_000 },
  stepMs: { type: "integer", minimum: 1000, maximum: 3_600_000, default: 5000 },
  dryRun: { type: "boolean", default: false },
  upgrade: { type: "boolean", default: false, description: "Adds `latest`: the document at its newest version." }
}

const retyped = (operation: Operation): Operation => ({
  ...operation,
  parameters: operation.parameters.map((parameter) => ({
    ...parameter,
    schema: parameterTypes[parameter.name] ?? parameter.schema
  }))
})

/** Gives query parameters their types, and says each set of refusals once instead of on every route. */
export const polish = (generated: object): object => {
  // The hook is untyped, but what it is given is always the document.
  const spec = generated as OpenApi.OpenAPISpec
  const responses: Record<string, object> = {}

  const shared = (response: Response, status: string): object => {
    if (Number(status) < 400) return { ...response, description: successes[status] ?? response.description }
    const problems = problemsOf(response)
    if (problems.length === 0) return response
    const name = problems.join("Or")
    responses[name] = {
      description: problems.map((problem) => `\`${String.kebabCase(problem)}\``).join(", "),
      content: response.content,
      ...((status === "429" || status === "503") && { headers: retryAfter })
    }
    return { $ref: `#/components/responses/${name}` }
  }

  const paths = Record.map(spec.paths, (item) =>
    // No route here has the one method, QUERY, that is not a plain key of its path.
    Record.map(item as Record<string, Operation>, (operation) => ({
      ...retyped(operation),
      responses: Record.map<string, Response, object>(operation.responses, shared)
    }))
  )
  const securitySchemes = { bearer: { type: "http", scheme: "bearer" } }
  return { ...spec, paths, components: { ...spec.components, responses, securitySchemes } }
}
