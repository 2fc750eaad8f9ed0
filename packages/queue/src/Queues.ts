import type { PgClient } from "@effect/sql-pg/PgClient"
import { InvalidRequest, Name, type Page, QueueSettings } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import type { LookupError } from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Equal from "effect/Equal"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { selectStats, settingsColumns, type StatsQuery } from "./internal/read/stats.ts"
import { queueTopic } from "./internal/topics.ts"

const checkName = InvalidRequest.validate(Name, "/queue")
const checkPatch = InvalidRequest.validate(QueueSettings.Patch)
const decodeSettings = Schema.decodeUnknownSync(Schema.Tuple([QueueSettings.QueueSettings]))
const decodeMoved = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ moved: Schema.Int })]))

const laneSettings = ["concurrencyPerApp", "concurrencyPerGroup", "ratePerGroup"] as const

/** The settings and statistics of queues. A queue exists once it has a job or a setting. */
export class Queues extends Context.Service<
  Queues,
  {
    /** A page of queues by name. With `app`, only that application's jobs, and only the queues that hold some. */
    list(query?: StatsQuery): Effect.Effect<Page.Page<QueueSettings.Stats>, LookupError>
    /** Changes settings for all workers, from their next claim on. A field left out is kept, and null clears it. */
    configure(
      queue: string,
      patch: QueueSettings.Patch
    ): Effect.Effect<QueueSettings.QueueSettings, InvalidRequest | SqlError>
  }
>()("pinwork/queue/Queues") {
  static readonly layer: Layer.Layer<Queues, never, SqlClient | PgClient> = Layer.effect(
    Queues,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const hints = yield* Hints

      const save = Effect.fnUntraced(function* (name: string, patch: QueueSettings.Patch) {
        yield* sql`INSERT INTO pinwork.queues (name) VALUES (${name}) ON CONFLICT DO NOTHING`
        const [before] = decodeSettings(
          yield* sql`SELECT ${settingsColumns(sql)} FROM pinwork.queues WHERE name = ${name} FOR NO KEY UPDATE`
        )
        const patched = { ...before, ...patch }
        const after = { ...patched, paused: patched.paused ?? false }
        if (Equal.equals(before, after)) return after

        const { concurrency, concurrencyPerApp, rate, concurrencyPerGroup = null, ratePerGroup } = after
        yield* sql`
          UPDATE pinwork.queues
          SET paused = ${after.paused}, concurrency = ${concurrency}, concurrency_per_app = ${concurrencyPerApp},
              rate_limit = ${rate?.limit ?? null}, rate_per_ms = ${rate?.perMs ?? null},
              concurrency_per_group = ${concurrencyPerGroup},
              group_rate_limit = ${ratePerGroup?.limit ?? null}, group_rate_per_ms = ${ratePerGroup?.perMs ?? null}
          WHERE name = ${name}`
        yield* sql`
          SELECT pinwork.append_events(
            NULL, NULL, ${yield* Actor}, '{queue.updated}', ${[name]}, ARRAY[${JSON.stringify(after)}::jsonb - 'name']
          )`
        return after
      }, sql.withTransaction)

      const configure = Effect.fn("Queues.configure")(function* (queue: string, patch: QueueSettings.Patch) {
        const settings = yield* save(yield* checkName(queue), yield* checkPatch(patch))
        if (laneSettings.some((setting) => setting in patch)) {
          // Claims would get to this in time, but one backlog would meanwhile hide the others' jobs.
          yield* Effect.repeat(sql`SELECT pinwork.sort_lanes(${queue}) AS moved`, {
            until: (rows) => decodeMoved(rows)[0].moved === 0
          })
        }
        yield* hints.send(queueTopic(queue))
        return settings
      })

      return Queues.of({ list: (query) => selectStats(sql, query), configure })
    })
  ).pipe(Layer.provide(Hints.layer))
}
