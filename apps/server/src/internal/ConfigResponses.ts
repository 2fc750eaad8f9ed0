import { Reading } from "@pinwork/api"
import type { Config } from "@pinwork/domain"
import { ConfigStore, type LookupError } from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import type { HttpServerResponse } from "effect/http/HttpServerResponse"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { Load } from "./Load.ts"
import * as Reads from "./Reads.ts"
import { type Tagged, tagged, unlessCurrent } from "./responses.ts"
import { Served, verdict } from "./Served.ts"

const encode = Schema.encodeSync(Reading.Config)

const smallBytes = 32 * 1024

/** Which config to send, and in what form. */
export interface Wanted {
  readonly app: string
  readonly address: string
  readonly upgrade?: boolean | undefined
}

/** Answers a read of a config by its address. */
export class ConfigResponses extends Context.Service<
  ConfigResponses,
  (request: HttpServerRequest, wanted: Wanted) => Effect.Effect<HttpServerResponse, LookupError>
>()("pinwork/server/ConfigResponses") {
  static readonly layer: Layer.Layer<ConfigResponses, never, ConfigStore | Load | Served> = Layer.effect(
    ConfigResponses,
    Effect.gen(function* () {
      const store = yield* ConfigStore
      const load = yield* Load
      const { catalog, variant } = yield* Served

      // The store gives the same object for as long as it caches a config, so a response is kept exactly that long.
      const renderer = (upgrade: boolean) => {
        const rendered = new WeakMap<Config.StoredConfig, Tagged>()
        return (config: Config.StoredConfig): Tagged => {
          const known = rendered.get(config)
          if (known !== undefined) return known
          const fresh = tagged(
            encode({ ...config, ...verdict(catalog.configs, config.document, upgrade) }),
            variant(upgrade)
          )
          rendered.set(config, fresh)
          return fresh
        }
      }
      const [asStored, upgraded] = [renderer(false), renderer(true)]

      return (request, wanted) => {
        const read = store.getDocument(wanted.address, wanted)
        const respond = (config: Config.StoredConfig) =>
          unlessCurrent(request, wanted.upgrade ? upgraded(config) : asStored(config))
        // An address ends in its config's size, and a small one need not wait its turn.
        return Number(wanted.address.slice(wanted.address.lastIndexOf(":") + 1)) > smallBytes
          ? Effect.provideService(Reads.one(read, respond), Load, load)
          : Effect.map(read, respond)
      }
    })
  )
}
