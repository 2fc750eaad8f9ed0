/** The look that is taken at a server before a pool is made for it. */
import * as PgConnection from "@effect/sql-pg/PgConnection"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import type { Connector } from "./Connector.ts"
import { ConnectFailure } from "./failure.ts"

/** What Pinwork needs to know of a server. */
export interface Server {
  readonly encoding: string
  readonly isolation: string
  readonly major: number
  readonly pooled: boolean
}

/** The oldest Postgres that Pinwork runs on. */
export const oldestSupportedMajor = 15

const decodeServer = Schema.decodeUnknownEffect(
  Schema.Tuple([
    Schema.Struct({ encoding: Schema.String, isolation: Schema.String, major: Schema.Int, pid: Schema.Int })
  ])
)

const look = Effect.fnUntraced(function* (config: PgConnection.Config) {
  const connection = yield* PgConnection.make({ ...config, prepare: false })
  const { rows } = yield* connection.query(`
    SELECT current_setting('server_encoding') AS encoding,
           current_setting('default_transaction_isolation') AS isolation,
           current_setting('server_version_num')::integer / 10000 AS major,
           pg_backend_pid() AS pid`)
  const [{ pid, ...server }] = yield* Effect.orDie(decodeServer(rows))
  // A pooler greets its client with a process id of its own making, since no backend is that client's.
  return { ...server, pooled: pid !== connection.processId }
}, Effect.scoped)

/** A connection that broke just after its login may do better next time, too. */
const mayPass = ({ reason }: SqlError): boolean =>
  reason.cause instanceof ConnectFailure ? reason.cause.kind !== "refused" : reason.operation !== "connect"

/** Looks at the server. For as long as `wait` it tries again after any failure that is not a refusal. */
export const inspect = Effect.fnUntraced(function* (
  { config, label }: Connector,
  wait: Duration.Input = 0
): Effect.fn.Return<Server, SqlError> {
  const limit = Duration.fromInputUnsafe(wait)
  const deadline = (yield* Clock.currentTimeMillis) + Duration.toMillis(limit)
  for (let tries = 1; ; tries++) {
    const outcome = yield* Effect.result(look(config))
    if (outcome._tag === "Success") return outcome.success

    const left = deadline - (yield* Clock.currentTimeMillis)
    if (left <= 0 || !mayPass(outcome.failure)) return yield* outcome.failure
    if (tries === 1) yield* Effect.logInfo(`Waiting up to ${Duration.format(limit)} for the database at ${label}`)
    yield* Effect.sleep(Math.min(tries * 100, 1000, left))
  }
})

/** Why Pinwork cannot use a server, or undefined if it can. */
export const faultOf = ({ encoding, isolation, major }: Server): string | undefined => {
  if (major < oldestSupportedMajor)
    return `it runs Postgres ${major}, and Pinwork needs ${oldestSupportedMajor} or later`
  if (encoding !== "UTF8") return `its encoding is ${encoding}; create it with ENCODING 'UTF8'`
  // Pinwork takes a lock and then reads what its last holder wrote. Overriding the default would silently weaken
  // the transactions of whoever shares this pool, handlers included, and a pooler would not pass the override on.
  if (isolation === "repeatable read" || isolation === "serializable") {
    const remedy = "give Pinwork a role with ALTER ROLE … SET default_transaction_isolation = 'read committed'"
    return `its transactions default to ${isolation}; ${remedy}`
  }
  return undefined
}
