import { Access, Api } from "@pinwork/api"
import { Application } from "@pinwork/domain"
import { Partitions } from "@pinwork/partitions"
import { Applications } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import { Authenticator } from "../internal/access/Authenticator.ts"
import { createdOrOk } from "../internal/responses.ts"
import { route, routeWithBody } from "../internal/route.ts"

const respond = createdOrOk(Application.Application)

/** The handlers of applications. */
export const layer = HttpApiBuilder.group(
  Api,
  "apps",
  Effect.fnUntraced(function* (handlers) {
    const apps = yield* Applications
    const partitions = yield* Partitions
    const { forget } = yield* Authenticator

    return handlers
      .handleRaw(
        "ensure",
        routeWithBody(({ params, payload }) =>
          Effect.map(apps.ensure(params.app, payload), ({ application, created }) => respond(application, created))
        )
      )
      .handleAll({
        list: route(({ query }) =>
          Access.Caller.use(({ app }) =>
            app === null ? apps.list(query) : Effect.map(apps.get(app), (own) => ({ items: [own], next: null }))
          )
        ),
        get: route(({ params }) => apps.get(params.app)),
        partitions: route(() => Effect.map(partitions.list, (items) => ({ items }))),
        remove: route(({ params }) => Effect.ensuring(apps.remove(params.app), forget))
      })
  })
)
