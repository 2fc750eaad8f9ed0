import { Api } from "@pinwork/api"
import * as Effect from "effect/Effect"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import * as Readiness from "../internal/readiness.ts"

/** The handlers of the probes. */
export const layer = HttpApiBuilder.group(Api, "health", (handlers) =>
  Effect.map(Readiness.make, (ready) =>
    handlers.handleAll({ live: () => Effect.succeed(Readiness.ok), ready: () => ready })
  )
)
