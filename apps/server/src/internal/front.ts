/** What every request passes through, whichever route it is for. */
import { Problem } from "@pinwork/api"
import { Issue } from "@pinwork/domain"
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { RouteContext } from "effect/http/HttpRouter"
import * as HttpServerError from "effect/http/HttpServerError"
import { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import { HttpApiSchemaError } from "effect/http-api/HttpApiError"
import { foreignRequest, isForeign } from "./access/loopback.ts"
import { linger } from "./body/linger.ts"
import * as EventStream from "./eventStream.ts"
import * as Requests from "./metrics/requests.ts"
import { internal } from "./refusal.ts"
import { cacheControl, problemResponse } from "./responses.ts"
import { Settings } from "./Settings.ts"
import * as Shortcut from "./shortcut.ts"
import { unrouted } from "./paths.ts"

type Response = HttpServerResponse.HttpServerResponse

const foreign = problemResponse(foreignRequest)

const parameterKinds: Partial<Record<HttpApiSchemaError["kind"], string>> = {
  Params: "path parameter",
  Query: "query parameter",
  Headers: "header"
}

const badParameter = (error: unknown): Problem | undefined => {
  if (!HttpApiSchemaError.is(error) || parameterKinds[error.kind] === undefined) return undefined
  const issues = Issue.fromSchema(error.cause.issue, undefined)
  const detail = `Invalid ${parameterKinds[error.kind]}: ${Issue.summarize(issues)}`
  return new Problem("invalid-request", { detail, issues })
}

const headersByStatus: Partial<Record<number, Record<string, string>>> = {
  401: { "www-authenticate": "Bearer" },
  429: { "retry-after": "1" },
  503: { "retry-after": "1" }
}

const finished = (response: Response, request: HttpServerRequest): Response => {
  if ("cache-control" in response.headers) return response
  const passing = response.status === 429 || response.status === 503
  const answer = passing && EventStream.isReconnection(request) ? EventStream.tryAgain : response
  const headers = { "cache-control": cacheControl, ...headersByStatus[answer.status] }
  return linger(request, HttpServerResponse.setHeaders(answer, headers))
}

const recover = (cause: Cause.Cause<unknown>) => {
  if (Cause.hasInterruptsOnly(cause)) return Effect.interrupt
  const error = Cause.squash(cause)
  if (HttpServerError.isHttpServerError(error) && error.reason._tag === "RouteNotFound") return unrouted
  const problem = badParameter(error)
  if (problem !== undefined) return Effect.succeed(problemResponse(problem))
  return Effect.as(Effect.logError("A request failed", cause), problemResponse(internal))
}

/** Refuses foreign pages when the server is open to all, records each request, and makes a problem of whatever falls. */
export const front = Effect.fnUntraced(function* <R>(routes: Effect.Effect<Response, unknown, R | HttpServerRequest>) {
  const open = (yield* Settings).adminToken === undefined
  const shortcut = yield* Shortcut.make

  return Effect.withFiber((fiber) => {
    const request = Context.getUnsafe(fiber.context, HttpServerRequest)
    const startedAt = performance.now()
    const refused = open && isForeign(request.headers)
    // A traced request goes by the router, which names its span's route.
    const short = refused || fiber.cache.span !== undefined ? undefined : shortcut(request)
    return Effect.flatMap(
      refused ? Effect.succeed(foreign) : Effect.catchCause(short ?? routes, recover),
      (response) => {
        // By now the router has put the route that matched into the fiber's context.
        const route = short ? Shortcut.endpoint : Context.getOrUndefined(fiber.context, RouteContext)?.route
        const recorded = Requests.record(fiber, route, response.status, performance.now() - startedAt)
        return Effect.as(recorded, finished(response, request))
      }
    )
  })
})
