import { Api } from "@pinwork/api"
import { type Manifest, Rollout } from "@pinwork/domain"
import { Pace } from "@pinwork/domain/internal"
import { Manifests } from "@pinwork/store"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { keyed, routeWithBody } from "../internal/route.ts"

const encode = Schema.encodeSync(Schema.Array(Rollout.Rollout))

// Each rollout repeats the commit's message, so a receipt can be hundreds of times the size of its request.
const rolloutsAtOnce = 100

/** A long receipt is written a part at a time, as fast as the client takes it. */
const respond = (receipt: Manifest.Receipt) => {
  if (receipt.rollouts.length <= rolloutsAtOnce) return receipt
  const rollouts = Stream.fromIterable(Arr.chunksOf(receipt.rollouts, rolloutsAtOnce)).pipe(
    Stream.mapEffect((part, index) =>
      Pace.run(() => (index > 0 ? "," : "") + JSON.stringify(encode(part)).slice(1, -1))
    )
  )
  const text = Stream.succeed('{"rollouts":[').pipe(Stream.concat(rollouts), Stream.concat(Stream.succeed("]}")))
  return HttpServerResponse.stream(Stream.encodeText(text), { contentType: "application/json" })
}

/** The handlers of manifests. */
export const layer = HttpApiBuilder.group(
  Api,
  "manifests",
  Effect.fnUntraced(function* (handlers) {
    const manifests = yield* Manifests

    return handlers
      .handleRaw(
        "plan",
        routeWithBody(({ params, payload }) => manifests.plan(payload, params))
      )
      .handleRaw(
        "commit",
        routeWithBody((call) => Effect.map(manifests.commit(call.payload, keyed(call)), respond))
      )
  })
)
