/** Builds an index without blocking writes. Any number of processes may ask for the same one at once. */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { isDistributed } from "../citus/distribute.ts"
import { inRealTime } from "../realTime.ts"
import * as SchemaName from "../schemaName.ts"
import { impatiently, isBlocked, pauses } from "./locks.ts"

/** A table this small is read in milliseconds, while a concurrent build waits for every older transaction. */
const smallTableBytes = 4 * 1024 * 1024

const decodeState = Schema.decodeUnknownSync(
  Schema.Tuple([Schema.Struct({ valid: Schema.NullOr(Schema.Boolean), small: Schema.Boolean, busy: Schema.Boolean })])
)

/** Another process made or dropped the index just now. */
const lostRace = ({ reason: { cause } }: SqlError): boolean =>
  Predicate.hasProperty(cause, "code") &&
  (cause.code === "42P07" ||
    (cause.code === "23505" && Predicate.hasProperty(cause, "table") && cause.table === "pg_class"))

/** Runs Pinwork's own `CREATE INDEX CONCURRENTLY name ON pinwork.table …`, and returns when that index is valid. */
export const buildIndex = Effect.fnUntraced(function* (
  sql: SqlClient,
  statement: string
): Effect.fn.Return<void, SqlError> {
  const [, name, table] = /INDEX CONCURRENTLY (\w+)\s+ON pinwork\.(\w+)/.exec(statement) ?? []
  if (name === undefined) return yield* Effect.die(new TypeError(`Expected a concurrent index: ${statement}`))
  const own = (text: string) => SchemaName.rewrite(text, SchemaName.of(sql))
  const run = (text: string) => sql.unsafe(own(text)).unprepared
  const inTransaction = Option.isSome(yield* Effect.serviceOption(sql.transactionService))

  // The size of a distributed table is not known here.
  const smallBytes = (yield* isDistributed(sql)) ? 0 : smallTableBytes

  const advance = Effect.gen(function* () {
    const [{ valid, small, busy }] = decodeState(
      yield* sql`
        SELECT (SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass(${own(`pinwork.${name}`)})) AS valid,
               pg_relation_size(t.oid) < ${smallBytes} AS small,
               EXISTS (
                 SELECT FROM pg_locks l JOIN pg_database d ON d.oid = l.database
                 WHERE d.datname = current_database() AND l.relation = t.oid AND l.mode = 'ShareUpdateExclusiveLock'
               ) AS busy
        FROM to_regclass(${own(`pinwork.${table}`)}) AS t (oid)`
    )
    if (valid !== null) {
      // An index that is not valid is either being built, or was left by a build that failed.
      if (!valid && !busy) yield* run(`DROP INDEX CONCURRENTLY IF EXISTS pinwork.${name}`)
      return valid
    }
    yield* small || inTransaction ? impatiently(sql, run(statement.replace(" CONCURRENTLY", ""))) : run(statement)
    return true
  })

  yield* advance.pipe(
    Effect.retry({ while: (error) => isBlocked(error) || lostRace(error), schedule: pauses, times: 60 }),
    Effect.repeat({ until: (built) => built, schedule: pauses })
  )
}, inRealTime)
