/** The background work of a Pinwork database. It needs no job code and no leader: run it in one process, or in all. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { EventLog } from "@pinwork/events"
import { ownSql, retention } from "@pinwork/postgres/internal"
import { Idempotency } from "@pinwork/store"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import * as CanaryUpkeep from "./internal/canaries/upkeep.ts"
import { layerDuty } from "./internal/Spread.ts"
import * as Wake from "./internal/upkeep/wake.ts"
import { every } from "./internal/upkeep/every.ts"
import { advanceQueues, pruneGroups, pruneJobs, pruneReceipts } from "./internal/upkeep/chores.ts"
import { watchTableSize } from "./internal/upkeep/shrink/watch.ts"
import { pruneWorkers } from "./internal/workers/workerRows.ts"
import * as Ticker from "./internal/schedules/ticker.ts"

/**
 * How long things are kept. Where processes choose differently the shortest wins, but a default never cuts short what
 * was chosen elsewhere. Quarantined jobs are never pruned.
 */
export interface Options {
  /** For completed and cancelled jobs. Default 7 days. */
  readonly jobRetention?: Duration.Input | undefined
  /** Default 30 days. */
  readonly failedJobRetention?: Duration.Input | undefined
  /** Default 30 days. */
  readonly eventRetention?: Duration.Input | undefined
}

const chores = Effect.fnUntraced(function* (options: Options) {
  const sql = yield* ownSql
  const jobRetention = retention(sql, "jobs", options.jobRetention, "7 days")
  const failedJobRetention = retention(sql, "failed_jobs", options.failedJobRetention, "30 days")
  const idempotency = yield* Idempotency
  yield* every("2 seconds", "advance the queues", advanceQueues)
  yield* every("5 seconds", "shrink the table of jobs", watchTableSize())
  yield* every(
    "1 minute",
    "prune jobs",
    Effect.all([
      Effect.flatMap(jobRetention, (ms) => Effect.andThen(pruneJobs("completed", ms), pruneJobs("cancelled", ms))),
      Effect.flatMap(failedJobRetention, (ms) => pruneJobs("failed", ms)),
      pruneReceipts,
      pruneWorkers,
      pruneGroups,
      idempotency.prune
    ])
  )
})

const inOnePartition = (options: Options): Layer.Layer<never, never, SqlClient | PgClient> =>
  Layer.mergeAll(
    Layer.provide(Layer.effectDiscard(chores(options)), Idempotency.layer),
    Ticker.layer,
    CanaryUpkeep.layer,
    EventLog.layerMaintenance({ retention: options.eventRetention })
  )

/** Fires schedules, judges canaries, expires leases, numbers events, and prunes jobs, events and idempotency keys. */
export const layer = (options: Options = {}): Layer.Layer<never, never, SqlClient | PgClient> =>
  Layer.merge(inOnePartition(options), layerDuty("maintenance", Layer.merge(inOnePartition(options), Wake.layer)))
