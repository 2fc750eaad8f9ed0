import { Conflict, InvalidRequest, Job } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as App from "./internal/application.ts"
import { fingerprintOf } from "./internal/fingerprint.ts"

/** A write that may be repeated under a key. */
export interface KeyedWrite<A> extends App.InApp {
  /** Keys of different operations never meet. */
  readonly operation: string
  /** Without a key the write simply runs. */
  readonly key: string | undefined
  /** What was asked for, as JSON. A repeat must ask for the same, in any order of fields. */
  readonly request: unknown
  /** How the answer is saved. */
  readonly answer: Schema.Codec<A, unknown>
}

const lifetimeHours = 24
const pruneBatch = 1000

const checkKey = InvalidRequest.validate(Job.Key, "/idempotencyKey")

const decodeSaved = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ fingerprint: Schema.String, answer: Schema.Unknown })])
)

/** Makes it safe to repeat a write whose answer was lost. */
export class Idempotency extends Context.Service<
  Idempotency,
  {
    /**
     * Runs `effect` in a transaction that also saves its answer. For 24 hours a repeat gets that answer and does
     * nothing more; a concurrent repeat waits for it. A write that fails leaves its key unused.
     */
    once<A, E, R>(
      write: KeyedWrite<A>,
      effect: Effect.Effect<A, E, R>
    ): Effect.Effect<A, E | Conflict | App.LookupError, R>
    /** Removes the keys that have expired, in small batches, and counts them. */
    readonly prune: Effect.Effect<number, SqlError>
  }
>()("pinwork/store/Idempotency") {
  static readonly layer: Layer.Layer<Idempotency, never, SqlClient> = Layer.effect(
    Idempotency,
    Effect.gen(function* () {
      const sql = yield* ownSql

      const keyed = Effect.fnUntraced(function* <A, E, R>(write: KeyedWrite<A>, effect: Effect.Effect<A, E, R>) {
        const key = yield* checkKey(write.key)
        const app = yield* App.hold(sql, write)
        const fingerprint = yield* fingerprintOf(write.request)
        const codec = Schema.toCodecJson(write.answer)
        const thisKey = sql`app_id = ${app.id} AND operation = ${write.operation} AND key = ${key}`

        // The upsert waits for a concurrent holder, and locks the row even when it leaves it as it is.
        const taken = yield* sql`
          INSERT INTO pinwork.idempotency_keys AS saved (app_id, operation, key, fingerprint)
          VALUES (${app.id}, ${write.operation}, ${key}, ${fingerprint})
          ON CONFLICT (app_id, operation, key) DO UPDATE
          SET fingerprint = excluded.fingerprint, created_at = excluded.created_at, answer = NULL
          WHERE excluded.created_at - saved.created_at > make_interval(hours => ${lifetimeHours})
          RETURNING 1`
        if (taken.length > 0) {
          const answer = yield* effect
          const json = JSON.stringify(Schema.encodeSync(codec)(answer))
          yield* sql`UPDATE pinwork.idempotency_keys SET answer = ${json} WHERE ${thisKey}`
          return answer
        }

        const [saved] = decodeSaved(
          yield* sql`SELECT fingerprint, answer FROM pinwork.idempotency_keys WHERE ${thisKey}`
        )
        if (saved.fingerprint === fingerprint) return Schema.decodeUnknownSync(codec)(saved.answer)
        return yield* new Conflict({
          message: "This idempotency key was used for a different request. Repeat that request, or use a new key"
        })
      }, sql.withTransaction)

      const prune = Effect.gen(function* () {
        for (let total = 0; ;) {
          const removed = yield* sql`
            DELETE FROM pinwork.idempotency_keys WHERE ctid = ANY (ARRAY(
              SELECT ctid FROM pinwork.idempotency_keys
              WHERE created_at < now() - make_interval(hours => ${lifetimeHours})
              LIMIT ${pruneBatch} FOR UPDATE SKIP LOCKED
            ))
            RETURNING 1`
          total += removed.length
          if (removed.length < pruneBatch) return total
        }
      })

      return Idempotency.of({
        once: (write, effect) => (write.key === undefined ? effect : keyed(write, effect)),
        prune
      })
    })
  )
}
