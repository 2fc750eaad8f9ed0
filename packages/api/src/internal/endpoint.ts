/** Pieces that many routes share. */
import { Job, Limits, Name, Page } from "@pinwork/domain"
import * as Context from "effect/Context"
import * as HttpApiSchema from "effect/http-api/HttpApiSchema"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { type Permission, Requires } from "../Access.ts"

/** Says who may call a route, and what it does. */
export const about = (permission: Permission, summary: string, description?: string): Context.Context<never> =>
  Context.add(
    OpenApi.annotations({ summary, description, override: { security: [{ bearer: [] }], "x-permission": permission } }),
    Requires,
    permission
  )

/** The path parameter of everything that an application owns. */
export const inApp = { app: Name }

/** The query parameter that narrows a route to one application. A token that is held to one implies it. */
export const ofApp = { app: Schema.optional(Name) }

/** The header of a write that creates jobs or rollouts. */
export const idempotent = {
  "idempotency-key": Schema.optional(
    Job.Key.annotate({ description: "For 24 hours a repeat gets the first answer, and does nothing more." })
  )
}

/** The query parameters of a list. */
export const paged = Page.Query.fields

/** The query parameter of a read that gives documents. */
export const upgradable = { upgrade: Schema.optional(Schema.Boolean) }

/** The items of a batch. */
export const batchOf = <S extends Schema.Top>(item: S): Schema.$Array<S> =>
  Schema.Array(item).check(Schema.isMaxLength(Limits.batchItems, { expected: `at most ${Limits.batchItems} items` }))

/** Marks a response as 201. */
export const created = HttpApiSchema.status(201)

/** Documents that a route can be called with no body, which is read as `{}`. */
export const optionalBody: Context.Context<never> = OpenApi.annotations({
  transform: (operation) => ({ ...operation, requestBody: { ...operation["requestBody"], required: false } })
})

/**
 * An optional body for a route that release 1 had without one. A typed client would demand any payload that it knew
 * of, so the cast hides it, and calls that were written without one still compile. `Client` offers both forms.
 */
export const addedBody = (schema: Schema.Top): never => [schema, HttpApiSchema.NoContent] as never

/** Documents `ETag` and 304. They stay out of the typed client, since a browser's cache deals with them unseen. */
export const conditional: Context.Context<never> = OpenApi.annotations({
  transform: (operation) => ({
    ...operation,
    parameters: [
      ...operation["parameters"],
      { name: "if-none-match", in: "header", required: false, schema: { type: "string" } }
    ],
    responses: {
      ...operation["responses"],
      200: { ...operation["responses"][200], headers: { etag: { required: true, schema: { type: "string" } } } },
      304: { description: "Unchanged since the response with that ETag" }
    }
  })
})

/** Documents `If-Match` and 412 on a write to a ref. They stay out of the typed client, which sees no `ETag`. */
export const ifMatch: Context.Context<never> = OpenApi.annotations({
  transform: (operation) => ({
    ...operation,
    parameters: [
      ...operation["parameters"],
      { name: "if-match", in: "header", required: false, schema: { type: "string" } }
    ],
    responses: {
      ...operation["responses"],
      412: { description: "The ref has moved since the response with that ETag" }
    }
  })
})
