import { Api } from "@pinwork/api"
import { Schedules } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Reads from "../internal/Reads.ts"
import { route, routeWithBody } from "../internal/route.ts"
import { Served } from "../internal/Served.ts"

/** The handlers of schedules. */
export const layer = HttpApiBuilder.group(
  Api,
  "schedules",
  Effect.fnUntraced(function* (handlers) {
    const schedules = yield* Schedules
    const { jobs } = (yield* Served).catalog

    return handlers
      .handleRaw(
        "put",
        routeWithBody({ "/job/payload": jobs }, ({ params: { app, name }, payload }) =>
          Effect.map(schedules.putRequest(jobs, name, payload, { app }), ({ schedule }) => schedule)
        )
      )
      .handleAll({
        get: route(({ params: { app, name } }) => Reads.one(schedules.get(name, { app }), identity)),
        list: route(({ params, query }) => Reads.page(schedules.list({ ...params, ...query }), identity)),
        remove: route(({ params: { app, name } }) => schedules.remove(name, { app }))
      })
  })
)
