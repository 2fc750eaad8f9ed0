import { Api } from "@pinwork/api"
import { Config } from "@pinwork/domain"
import { ConfigStore } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Uploads from "../internal/body/uploads.ts"
import { ConfigResponses } from "../internal/ConfigResponses.ts"
import * as Reads from "../internal/Reads.ts"
import { createdOrOk } from "../internal/responses.ts"
import { route, routeWithBody } from "../internal/route.ts"
import { Served, verdict } from "../internal/Served.ts"

const respond = createdOrOk(Config.Receipt)

/** The handlers of configs. */
export const layer = HttpApiBuilder.group(
  Api,
  "configs",
  Effect.fnUntraced(function* (handlers) {
    const store = yield* ConfigStore
    const respondWithConfig = yield* ConfigResponses
    const { configs } = (yield* Served).catalog

    return handlers
      .handleRaw(
        "put",
        routeWithBody({ "": configs }, ({ params, payload }) =>
          Effect.map(store.putDocument(configs, payload, params), (receipt) => respond(receipt, receipt.created))
        )
      )
      .handleRaw(
        "putMany",
        route(({ params, query, request }) =>
          Uploads.answer(request, configs, (uploads) => store.putDocuments(configs, uploads, { ...params, ...query }))
        )
      )
      .handleAll({
        get: route(({ params, query, request }) => respondWithConfig(request, { ...params, ...query })),
        diff: route(({ params, query }) => Reads.one(store.diff(query.from, query.to, params), (patch) => ({ patch }))),
        list: route(({ params, query }) =>
          Reads.page(store.listDocuments({ ...params, ...query }), (config, budget) => ({
            ...config,
            ...verdict(configs, config.document, query.upgrade, budget)
          }))
        )
      })
  })
)
