/** How configs, refs and canaries are routed. `byApp` is the position of the argument that has `app`. */
import { Canaries } from "@pinwork/queue"
import { ConfigStore, Idempotency, Manifests, Refs } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import { refuseForeignKeys } from "../foreignKeys.ts"
import { inAll } from "../merging/inAll.ts"
import { routed } from "../routed.ts"

/** `ConfigStore`. */
export const configStore = routed(ConfigStore, ConfigStore.layer, {
  put: { byApp: 2 },
  putDocument: { byApp: 2 },
  putDocuments: { byApp: 2 },
  get: { byApp: 2 },
  getDocument: { byApp: 1 },
  list: { byApp: 1 },
  listDocuments: { byApp: 0 },
  diff: { byApp: 2 },
  collect: (routing) =>
    Effect.fnUntraced(function* (options = {}) {
      yield* refuseForeignKeys(routing.router.home.sql)
      if (options.app !== undefined) return yield* routing.inApp(options.app, ({ collect }) => collect(options))
      const all = yield* inAll(routing, ({ collect }) => collect(options))
      return {
        configs: Num.sumAll(all.map(({ configs }) => configs)),
        bytes: Num.sumAll(all.map(({ bytes }) => bytes))
      }
    })
})

/** `Refs`. */
export const refs = routed(Refs, Refs.layer, {
  rollout: { byApp: 3 },
  rolloutAddress: { byApp: 2 },
  rollback: { byApp: 2 },
  rolloutRequest: { byApp: 3 },
  get: { byApp: 2 },
  getDocument: { byApp: 1 },
  list: { byApp: 0 },
  history: { byApp: 1 },
  watch: { streamByApp: 2 },
  remove: { byApp: 1 }
})

/** `Canaries`. */
export const canaries = routed(Canaries, Canaries.layer, {
  start: { byApp: 3 },
  startAddress: { byApp: 2 },
  startRequest: { byApp: 3 },
  get: { byApp: 1 },
  list: { byApp: 1 },
  promote: { byApp: 1 },
  abort: { byApp: 1 },
  report: { byApp: 2 }
})

/** `Manifests`. */
export const manifests = routed(Manifests, Manifests.layer, { plan: { byApp: 1 }, commit: { byApp: 1 } })

/** `Idempotency`. */
export const idempotency = routed(Idempotency, Idempotency.layer, {
  once: { byApp: 0 },
  prune: (routing) =>
    Effect.map(
      inAll(routing, ({ prune }) => prune),
      Num.sumAll
    )
})
