import { Address, Document } from "@pinwork/domain"
import { Footprint } from "@pinwork/domain/internal"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"

const Pinned = Schema.Struct({
  id: Schema.String,
  address: Address.Address,
  size: Schema.Int,
  document: Document.Document
})

/** The config that a job is pinned to. */
export type Pinned = typeof Pinned.Type

const decode = Schema.decodeUnknownSync(Schema.Array(Pinned))

// Of memory, which is about 12 MiB of ordinary JSON and much less of the densest.
const cacheBytes = 48 * 1024 * 1024

const bytesOf = ({ size, document }: Pinned): number => Math.max(4 * size, Footprint.of(document))

/** The configs of claimed jobs. A row never changes and its id is never reused, so what is cached is never stale. */
export class PinnedConfigs extends Context.Service<
  PinnedConfigs,
  {
    /** The configs that these jobs name, by id. */
    of(
      jobs: ReadonlyArray<{ readonly configId: string | null }>
    ): Effect.Effect<ReadonlyMap<string | null, Pinned>, SqlError>
  }
>()("pinwork/queue/PinnedConfigs") {
  static readonly layer: Layer.Layer<PinnedConfigs, never, SqlClient> = Layer.effect(
    PinnedConfigs,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const cache = new Map<string, Pinned>()
      let bytes = 0

      const remember = (config: Pinned): void => {
        if (!cache.has(config.id)) bytes += bytesOf(config)
        cache.set(config.id, config)
        for (const oldest of cache.values()) {
          if (bytes <= cacheBytes) return
          cache.delete(oldest.id)
          bytes -= bytesOf(oldest)
        }
      }

      const of = Effect.fnUntraced(function* (jobs: ReadonlyArray<{ readonly configId: string | null }>) {
        const found = new Map<string | null, Pinned>()
        const missing = new Set<string>()
        for (const { configId } of jobs) {
          if (configId === null) continue
          const cached = cache.get(configId)
          if (cached === undefined) missing.add(configId)
          else found.set(configId, cached)
        }
        if (missing.size === 0) return found

        // Built from the columns, so that even a row mangled by hand is a document, and only its own jobs suffer.
        const rows = yield* sql`
          SELECT id::text, address, size,
                 jsonb_build_object('kind', kind, 'version', version, 'data', document -> 'data') AS document
          FROM pinwork.configs WHERE id = ANY (${[...missing]})`
        for (const config of decode(rows)) {
          remember(config)
          found.set(config.id, config)
        }
        return found
      })

      return PinnedConfigs.of({ of })
    })
  )
}
