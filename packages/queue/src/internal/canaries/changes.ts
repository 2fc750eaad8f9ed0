/** The steps that changes of a canary share, by hand and by maintenance alike. They run in the caller's transaction. */
import { Address, type Canary, type RefMoved } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import { type LookupError, Refs } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { wake } from "../topics.ts"
import type { CanaryRow } from "./canaryRows.ts"

const decodeLocked = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ appId: Schema.Int })))
const decodeHeads = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ number: Schema.Int, address: Address.Address }))
)
const decodeEnded = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ queues: Schema.Array(Schema.String) })]))

/** `lock`, `end` and `promote`. */
export const makeChanges = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints
  const refs = yield* Refs

  /**
   * Takes the lock that a rollout takes, in the same order, and tells where the ref stands if it exists. A canary
   * whose ref release 1 has moved is aborted first.
   */
  const lock = Effect.fnUntraced(function* (app: string, ref: string) {
    const [held] = decodeLocked(
      yield* sql`SELECT id AS "appId" FROM pinwork.applications WHERE name = ${app} FOR KEY SHARE`
    )
    if (held === undefined) return undefined
    const locked = yield* sql`SELECT FROM pinwork.refs WHERE app_id = ${held.appId} AND name = ${ref} FOR NO KEY UPDATE`
    if (locked.length === 0) return undefined
    yield* sql`SELECT pinwork.abort_overtaken_canaries(${held.appId}, NULL, ${[ref]})`
    const [head] = decodeHeads(
      yield* sql`
        SELECT number, (SELECT address FROM pinwork.configs WHERE id = config_id) FROM pinwork.rollouts
        WHERE app_id = ${held.appId} AND ref = ${ref} ORDER BY number DESC LIMIT 1`
    )
    return head && { ...held, ...head }
  })

  const end = Effect.fnUntraced(function* ({ id }: CanaryRow, state: Exclude<Canary.State, "running">, reason: string) {
    const [{ queues }] = decodeEnded(
      yield* sql`SELECT pinwork.end_canary(${id}, ${yield* Actor}, ${state}, ${reason}) AS queues`
    )
    yield* wake(hints, queues)
  })

  /** The canary ends before the ref moves, since a move aborts one that is running. */
  const promote = Effect.fnUntraced(
    function* (row: CanaryRow, reason: string, message?: string): Effect.fn.Return<void, LookupError | RefMoved> {
      yield* end(row, "promoted", reason)
      yield* refs.rolloutAddress(row.ref, row.candidate, {
        app: row.app,
        message: message ?? row.message ?? `Promoted by canary ${row.id}`
      })
    },
    Effect.catchTag("RefMoved", Effect.die)
  )

  return { lock, end, promote }
})
