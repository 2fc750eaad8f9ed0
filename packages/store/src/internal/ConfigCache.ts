import type { Config } from "@pinwork/domain"
import { Footprint } from "@pinwork/domain/internal"
import { Clock } from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { SqlClient } from "effect/sql/SqlClient"

const lifetimeNanos = 5_000_000_000n
const maxEntries = 10_000
// Of memory, which is about 16 MiB of ordinary JSON and much less of the densest.
const maxBytes = 64 * 1024 * 1024

interface Entry {
  readonly hit: Effect.Effect<Config.StoredConfig>
  readonly bytes: number
  readonly expiresAt: bigint
}

/** Configs lately read by address. Their content never changes, so all that can go stale is that they exist. */
export class ConfigCache extends Context.Service<
  ConfigCache,
  {
    /** The same object for up to 5 seconds, or else what `read` finds. A transaction always reads. */
    get<E>(key: string, read: () => Effect.Effect<Config.StoredConfig, E>): Effect.Effect<Config.StoredConfig, E>
    /** Forgets everything, once the caller's transaction has committed. */
    readonly clear: Effect.Effect<void>
  }
>()("pinwork/store/ConfigCache") {
  static readonly layer: Layer.Layer<ConfigCache, never, SqlClient> = Layer.effect(
    ConfigCache,
    Effect.gen(function* () {
      const sql = yield* SqlClient
      // Clearing swaps the whole of this, so a read that was under way fills a cache that nobody looks in.
      let current = { entries: new Map<string, Entry>(), bytes: 0 }

      const forget = (cache: typeof current, key: string): void => {
        cache.bytes -= cache.entries.get(key)?.bytes ?? 0
        cache.entries.delete(key)
      }

      const keep = (cache: typeof current, key: string, config: Config.StoredConfig, askedAt: bigint): void => {
        forget(cache, key)
        const bytes = Math.max(4 * config.size, Footprint.of(config.document))
        cache.entries.set(key, { hit: Effect.succeed(config), bytes, expiresAt: askedAt + lifetimeNanos })
        cache.bytes += bytes
        for (const [oldest, { expiresAt }] of cache.entries) {
          if (expiresAt > askedAt && cache.entries.size <= maxEntries && cache.bytes <= maxBytes) return
          forget(cache, oldest)
        }
      }

      return ConfigCache.of({
        get: (key, read) =>
          Effect.withFiber((fiber) => {
            if (Context.getOrUndefined(fiber.context, sql.transactionService)) return read()
            const cache = current
            const now = fiber.getRef(Clock).monotonicTimeNanosUnsafe()
            const entry = cache.entries.get(key)
            if (entry !== undefined && entry.expiresAt > now) return entry.hit
            return Effect.tap(read(), (config) => Effect.sync(() => keep(cache, key, config, now)))
          }),
        clear: sql.afterCommit(
          Effect.sync(() => {
            current = { entries: new Map(), bytes: 0 }
          })
        )
      })
    })
  )
}
