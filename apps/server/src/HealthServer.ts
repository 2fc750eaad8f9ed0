/** The probes and the metrics alone, for a process that serves no API. */
import "@pinwork/files/internal/requireInBundle"
import type { PgClient } from "@effect/sql-pg/PgClient"
import { Problem } from "@pinwork/api"
import { Partitions } from "@pinwork/partitions"
import { Router } from "@pinwork/partitions/internal"
import * as Effect from "effect/Effect"
import { HttpServer } from "effect/http/HttpServer"
import { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import { Authenticator } from "./internal/access/Authenticator.ts"
import { objection } from "./internal/access/guard.ts"
import { foreignRequest, isForeign } from "./internal/access/loopback.ts"
import { routedTokens } from "./internal/access/routedTokens.ts"
import { listen, type ListenError, type Port } from "./internal/listen.ts"
import * as Gauges from "./internal/metrics/gauges.ts"
import * as Readiness from "./internal/readiness.ts"
import { problemResponse } from "./internal/responses.ts"
import { Shutdown } from "./internal/Shutdown.ts"

/** Where to listen, and what else readiness takes. */
export interface Options extends Port {
  /** While this is false, `/readyz` is 503 whatever the database says. */
  readonly isReady?: (() => boolean) | undefined
}

type Route = Effect.Effect<HttpServerResponse.HttpServerResponse, Problem, HttpServerRequest>

const notReady = new Problem("unavailable", { detail: "The process is starting or stopping" })
const noRoute = new Problem("not-found", { detail: "This port serves only GET /healthz, /readyz and /metrics" })

const makeAnswer = Effect.fnUntraced(function* ({ adminToken, isReady = () => true }: Options) {
  const { identify } = yield* Authenticator
  const canWrite = yield* Readiness.make
  const scrape = yield* Gauges.makeScrape(() => [])
  const ok = HttpServerResponse.jsonUnsafe(Readiness.ok)

  const routes = new Map<string | undefined, Route>([
    ["/healthz", Effect.succeed(ok)],
    ["/readyz", Effect.suspend(() => (isReady() ? Effect.as(canWrite, ok) : notReady))],
    ["/metrics", Effect.flatMap(identify, (caller): Route => objection(caller, "monitor", undefined) ?? scrape)]
  ])

  return HttpServerRequest.use(({ method, url, headers }): Route => {
    if (adminToken === undefined && isForeign(headers)) return foreignRequest
    return (method === "GET" || method === "HEAD" ? routes.get(url.split("?")[0]) : undefined) ?? noRoute
  }).pipe(Effect.catch((problem) => Effect.succeed(problemResponse(problem))))
})

/** Serves `/healthz`, `/readyz` and `/metrics` as `Server.layer` does, and by its rules of access. */
export const layer = (options: Options): Layer.Layer<HttpServer, ListenError, SqlClient | PgClient> =>
  Layer.effect(
    HttpServer,
    Effect.withTracerEnabled(
      Effect.flatMap(makeAnswer(options), (answer) => listen(options, answer)),
      false
    )
  ).pipe(
    Layer.provide([Authenticator.layer(options.adminToken), Shutdown.layer]),
    Layer.fresh,
    Layer.provide([Partitions.layer, Router.layer, routedTokens])
  )
