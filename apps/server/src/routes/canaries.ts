import { Api } from "@pinwork/api"
import { Canaries } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Reads from "../internal/Reads.ts"
import { keyed, route, routeWithBody } from "../internal/route.ts"
import { Served } from "../internal/Served.ts"

/** The handlers of canaries. */
export const layer = HttpApiBuilder.group(
  Api,
  "canaries",
  Effect.fnUntraced(function* (handlers) {
    const canaries = yield* Canaries
    const { configs } = (yield* Served).catalog

    return handlers
      .handleRaw(
        "start",
        routeWithBody({ "/document": configs }, (call) =>
          canaries.startRequest(configs, call.params.ref, call.payload, keyed(call))
        )
      )
      .handleRaw(
        "promote",
        routeWithBody((call) => canaries.promote(call.params.ref, { ...call.payload, ...keyed(call) }))
      )
      .handleRaw(
        "abort",
        routeWithBody((call) => canaries.abort(call.params.ref, { ...call.payload, ...keyed(call) }))
      )
      .handleRaw(
        "report",
        routeWithBody(({ params: { app, ref }, payload }) =>
          Effect.map(canaries.report(ref, payload.items, { app }), (count) => ({ count }))
        )
      )
      .handleAll({
        get: route(({ params: { app, ref }, query }) => canaries.get(ref, { app, ...query })),
        list: route(({ params: { app, ref }, query }) => Reads.page(canaries.list(ref, { app, ...query }), identity))
      })
  })
)
