import { Api, Reading } from "@pinwork/api"
import { Rollouts } from "@pinwork/queue"
import { Refs } from "@pinwork/store"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Schema from "effect/Schema"
import * as Reads from "../internal/Reads.ts"
import * as RefTags from "../internal/refTags.ts"
import { preconditionFailed, tagged, unlessCurrent } from "../internal/responses.ts"
import { keyed, route, routeWithBody } from "../internal/route.ts"
import { Served, verdict } from "../internal/Served.ts"

const encode = Schema.encodeSync(Reading.Ref)

const stale = () => Effect.succeed(preconditionFailed)

/** The handlers of refs and their rollouts. */
export const layer = HttpApiBuilder.group(
  Api,
  "refs",
  Effect.fnUntraced(function* (handlers) {
    const refs = yield* Refs
    const rollouts = yield* Rollouts
    const { catalog, variant } = yield* Served
    const { configs, jobs } = catalog

    return handlers
      .handleRaw(
        "rollout",
        routeWithBody({ "/document": configs, "/jobs/*/payload": jobs }, (call) =>
          Effect.gen(function* () {
            const { params, payload, request } = call
            const create = (asked: typeof payload) => rollouts.createRequest(catalog, params.ref, asked, keyed(call))
            const expect = RefTags.expected(request, params)
            if (expect === undefined) return yield* create(payload)
            if (expect === 0 || expect !== (payload.expect ?? expect)) return preconditionFailed
            return yield* Effect.catchTag(create({ ...payload, expect }), "RefMoved", stale)
          })
        )
      )
      .handleAll({
        get: route(({ params: { app, ref }, query: { upgrade = false, subject }, request }) =>
          Effect.map(refs.getDocument(ref, { app, subject }), (head) => {
            const json = encode({ ...head, ...verdict(configs, head.document, upgrade) })
            return unlessCurrent(request, tagged(json, variant(upgrade), RefTags.prefix({ app, ref }, head.number)))
          })
        ),
        list: route(({ params, query }) => Reads.page(refs.list({ ...params, ...query }), identity)),
        history: route(({ params: { app, ref }, query }) => Reads.page(refs.history(ref, { app, ...query }), identity)),
        remove: route(({ params, request }) =>
          refs
            .remove(params.ref, { app: params.app, expect: RefTags.expected(request, params) })
            .pipe(Effect.catchTag("RefMoved", stale))
        )
      })
  })
)
