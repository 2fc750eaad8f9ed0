/** The paths that the server has, for what must be said of a request without routing it. */
import { Api, Problem } from "@pinwork/api"
import * as Effect from "effect/Effect"
import * as FindMyWay from "effect/http/FindMyWay"
import { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as HttpApi from "effect/http-api/HttpApi"
import { Authenticator } from "./access/Authenticator.ts"
import { problemResponse } from "./responses.ts"

/** How paths are matched: as they are spelt, and with parameters of any length, which their schemas then judge. */
export const routerConfig: Partial<FindMyWay.RouterConfig> = {
  caseSensitive: true,
  useSemicolonDelimiter: false,
  ignoreDuplicateSlashes: false,
  maxParamLength: Number.MAX_SAFE_INTEGER
}

const routes = FindMyWay.make<string>(routerConfig)
HttpApi.reflect(Api, {
  onGroup: () => {},
  // An endpoint's path is a router path; its type forgets that.
  onEndpoint: ({ endpoint }) => routes.on(endpoint.method, endpoint.path as FindMyWay.PathInput, endpoint.path)
})
for (const page of ["/", "/docs", "/openapi.json"] as const) routes.on("GET", page, page)

/** A request's span is named for its route's pattern, as OpenTelemetry has it. The router learns that too late. */
export const spanName = ({ method, url }: HttpServerRequest): string =>
  `${method} ${routes.find(method, url)?.handler ?? ""}`.trimEnd()

const noRoute = problemResponse(new Problem("not-found", { detail: "There is no such route. /docs lists them all" }))

/** The answer to a request that matches no route: 404, or 405 if only its method is wrong. */
export const unrouted: Effect.Effect<HttpServerResponse.HttpServerResponse, never, HttpServerRequest | Authenticator> =
  Effect.gen(function* () {
    const { method, url } = yield* HttpServerRequest
    if (/^\/v1(?:[/?]|$)/.test(url)) yield* (yield* Authenticator).identify
    // The router answers `HEAD` wherever it answers `GET`.
    const takes = (other: string) => routes.find(other === "HEAD" ? "GET" : other, url) !== undefined
    const allow = ["GET", "HEAD", "POST", "PUT", "DELETE"].filter(takes).join(", ")
    if (allow === "") return noRoute
    const problem = new Problem("method-not-allowed", { detail: `This route takes ${allow}, not ${method}` })
    return HttpServerResponse.setHeader(problemResponse(problem), "allow", allow)
  }).pipe(Effect.catch((problem) => Effect.succeed(problemResponse(problem))))
