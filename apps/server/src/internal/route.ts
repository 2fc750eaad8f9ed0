/** What makes a handler of a call to a service. */
import { Problem } from "@pinwork/api"
import type { InvalidRequest } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import type * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as Schema from "effect/Schema"
import * as Body from "./body/Body.ts"
import * as Payload from "./body/Payload.ts"
import { type Failure, type Refusal, refuse } from "./refusal.ts"

interface Call {
  readonly request: HttpServerRequest
  readonly endpoint: { readonly payload: HttpApiEndpoint.PayloadMap; readonly "~Payload": Schema.Constraint }
}

type PayloadOf<C extends Call> = C["endpoint"]["~Payload"]["Type"]

type Handler<C extends Call, A, E, R> = (call: C & { readonly payload: PayloadOf<C> }) => Effect.Effect<A, E, R>

/** Turns a handler's failures into problems. */
export const route =
  <C, A, E extends Failure, R>(handler: (call: C) => Effect.Effect<A, E, R>) =>
  (call: C): Effect.Effect<A, Refusal<E>, R> =>
    Effect.catchEager(handler(call), refuse)

const schemaOf = <C extends Call>({ endpoint }: C): Schema.Decoder<PayloadOf<C>> =>
  // An endpoint knows its payload's type, but keeps the schema itself in an untyped map.
  endpoint.payload.get("application/json")?.schemas[0] as Schema.Decoder<PayloadOf<C>>

/**
 * The same for a route with a body, to be given to `handleRaw`: `HttpApi`'s own reading goes through `JSON.parse`,
 * which hides repeated keys and rounds large integers. `sites` says where the body holds documents.
 */
export function routeWithBody<C extends Call, A, E extends Failure, R>(
  handler: Handler<C, A, E, R>
): (call: C) => Effect.Effect<A, Refusal<E | Body.Unreadable | InvalidRequest>, R | Body.Needs>
export function routeWithBody<C extends Call, A, E extends Failure, R>(
  sites: Payload.Sites,
  handler: Handler<C, A, E, R>
): (call: C) => Effect.Effect<A, Refusal<E | Body.Unreadable | Payload.Misfit>, R | Body.Needs>
export function routeWithBody<C extends Call, A, R>(
  ...args: [Handler<C, A, Failure, R>] | [Payload.Sites, Handler<C, A, Failure, R>]
): (call: C) => Effect.Effect<A, Problem, R | Body.Needs> {
  const [sites, handler] = args.length === 1 ? [{}, args[0]] : args
  // Even with no document, a body may wrap one value that has a document's limits: a job's result.
  const nesting = args.length === 1 ? 1 : Payload.nesting(sites)
  return Effect.fnUntraced(function* (call: C) {
    const body = yield* Body.read(call.request, nesting)
    const payload = yield* Effect.fromResult(Payload.decode(schemaOf(call), body, sites))
    return yield* route(handler)({ ...call, payload }).pipe(
      Effect.mapError((problem) =>
        problem.issues === undefined
          ? problem
          : new Problem(problem.code, {
              detail: problem.detail,
              issues: Payload.everyFault(body, sites, problem.issues)
            })
      )
    )
  }, Effect.catch(refuse))
}

// An empty Struct would not do: it accepts anything but null.
const NoFields = Schema.Record(Schema.String, Schema.Never.annotate({ message: "Unknown field" }))

/** The same for a route with an `addedBody`, whose type the endpoint does not know. */
export const routeWithAddedBody = <P, C extends Pick<Call, "request">, A, E extends Failure, R>(
  schema: Schema.Decoder<P>,
  handler: (call: C, payload: P) => Effect.Effect<A, E, R>
): ((call: C) => Effect.Effect<A, Refusal<E | Body.Unreadable>, R | Body.Needs>) =>
  route((call: C) =>
    Body.read(call.request, 1).pipe(
      Effect.flatMap((body) => Effect.fromResult(Payload.decode(schema, body))),
      Effect.flatMap((payload) => handler(call, payload))
    )
  )

/** The same for a `POST` that takes no fields. One that is sent anyway is refused, lest it be thought to have worked. */
export const routeWithoutBody = <C extends Pick<Call, "request">, A, E extends Failure, R>(
  handler: (call: C) => Effect.Effect<A, E, R>
): ((call: C) => Effect.Effect<A, Refusal<E | Body.Unreadable>, R | Body.Needs>) =>
  routeWithAddedBody(NoFields, handler)

/** The options of a write that takes an `Idempotency-Key`. */
export const keyed = (call: {
  readonly params: { readonly app: string }
  readonly headers: { readonly "idempotency-key"?: string | undefined }
}): { readonly app: string; readonly idempotencyKey: string | undefined } => ({
  app: call.params.app,
  idempotencyKey: call.headers["idempotency-key"]
})
