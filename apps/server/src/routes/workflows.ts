import { Api } from "@pinwork/api"
import { JobQueue } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Reads from "../internal/Reads.ts"
import { route, routeWithBody } from "../internal/route.ts"

/** The handlers of workflows. */
export const layer = HttpApiBuilder.group(
  Api,
  "workflows",
  Effect.fnUntraced(function* (handlers) {
    const queue = yield* JobQueue

    return handlers
      .handleRaw(
        "signal",
        routeWithBody(({ params: { app, id, name }, payload }) => queue.signal(id, name, payload.data, { app }))
      )
      .handleAll({
        steps: route(({ params: { app, id } }) =>
          Reads.page(
            Effect.map(queue.steps(id, { app }), (items) => ({ items, next: null })),
            identity
          )
        ),
        dependencies: route(({ params: { app, id }, query }) =>
          Reads.page(queue.dependencies(id, { ...query, app }), identity)
        ),
        graph: route(({ params: { app, id } }) => queue.graph(id, { app }))
      })
  })
)
