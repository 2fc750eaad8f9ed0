import type { PgClient } from "@effect/sql-pg/PgClient"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { wake } from "../topics.ts"
import { every } from "./every.ts"

const decode = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ queue: Schema.String })))

const wakeWorkers = Effect.gen(function* () {
  const sql = yield* ownSql
  const ready = yield* sql`
    WITH RECURSIVE ready (queue) AS (
      SELECT '' COLLATE "C"
      UNION ALL
      SELECT (SELECT min(queue) FROM pinwork.jobs WHERE stage = 'ready' AND queue > r.queue) FROM ready r WHERE r.queue IS NOT NULL
    )
    SELECT queue FROM ready WHERE queue > '' AND queue NOT IN (SELECT name FROM pinwork.queues WHERE paused) LIMIT 1000`
  yield* wake(
    yield* Hints,
    decode(ready).map(({ queue }) => queue)
  )
})

/** Polls a partition for all the workers, which each come round to it only now and then. */
export const layer: Layer.Layer<never, never, SqlClient | PgClient> = Layer.provide(
  Layer.effectDiscard(every("1 second", "wake workers", wakeWorkers)),
  Hints.layer
)
