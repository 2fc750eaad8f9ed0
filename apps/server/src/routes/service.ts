import { Access, Api } from "@pinwork/api"
import { Limits } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import { Load } from "../internal/Load.ts"
import * as Gauges from "../internal/metrics/gauges.ts"
import { Served } from "../internal/Served.ts"

/** The handlers that describe the server itself. */
export const layer = HttpApiBuilder.group(
  Api,
  "service",
  Effect.fnUntraced(function* (handlers) {
    const { description } = yield* Served
    const { requests, waiters } = yield* Load
    const scrape = yield* Gauges.makeScrape(() => [
      ["http_requests_in_flight", requests.used],
      ["http_requests_waiting", waiters.used]
    ])

    return handlers.handleAll({
      catalog: () => Effect.succeed({ ...description, limits: { ...Limits } }),
      identity: () => Access.Caller,
      metrics: () => scrape
    })
  })
)
