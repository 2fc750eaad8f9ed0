/** The changes that are made by hand, to one job or to a batch. Each is for use inside a transaction. */
import { NotFound } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { findConfigs } from "../search/filter.ts"
import { cancelTopic, wake } from "../topics.ts"

const Queues = Schema.Array(Schema.String)
const decodeCancelled = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ was_running: Schema.Boolean, woken: Queues })])
)
const decodeRequeued = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ requeued: Schema.Int, queues: Queues })]))

/** Makes `cancel`, and `requeuer`, which looks up the config to repin to and gives the function that requeues. */
export const makeChanges = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints

  const cancel = Effect.fnUntraced(function* (app: string, ids: ReadonlyArray<string>) {
    const [{ was_running, woken }] = decodeCancelled(
      yield* sql`SELECT * FROM pinwork.cancel_jobs(${app}, ${yield* Actor}, ${ids})`
    )
    if (was_running) yield* hints.send(cancelTopic)
    yield* wake(hints, woken)
  })

  const requeuer = Effect.fnUntraced(function* (app: string, repin: string | undefined) {
    const [configId] = repin === undefined ? [] : yield* findConfigs(sql, app, repin)
    return Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
      const actor = yield* Actor
      const [{ requeued, queues }] = decodeRequeued(
        yield* sql`SELECT * FROM pinwork.requeue_jobs(${app}, ${actor}, ${ids})`
      )
      if (repin !== undefined && requeued > 0) {
        const pinned = yield* sql`SELECT WHERE pinwork.repin_jobs(${app}, ${actor}, ${ids}, ${configId})`
        if (pinned.length === 0) return yield* new NotFound({ resource: "config", name: repin })
      }
      yield* wake(hints, queues)
      return requeued
    })
  })

  return { cancel, requeuer }
})
