import * as PgClient from "@effect/sql-pg/PgClient"
import * as PgConnection from "@effect/sql-pg/PgConnection"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import type * as SqlClient from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Endpoint from "./internal/endpoint.ts"
import * as SchemaName from "./internal/schemaName.ts"
import { withTypedFailure } from "./internal/transaction.ts"
import * as Watchdog from "./internal/watchdog.ts"

/** How to reach Postgres, and how long to wait for it. */
export interface Options {
  /** A `postgres://` URL. */
  readonly url: string | Redacted.Redacted
  /** The size of the pool. Default 10. */
  readonly maxConnections?: number | undefined
  /**
   * How long a statement waits for a connection. One whose connection has gone dead fails within about twice this.
   * It does not limit how long a statement may run. Default 5 seconds.
   */
  readonly timeout?: Duration.Input | undefined
  /** Whether statements are prepared by name. By default they are, unless a pooler such as PgBouncer is detected. */
  readonly prepare?: boolean | undefined
  /** The schema that holds this installation. Installations in different schemas never meet. Default `pinwork`. */
  readonly schema?: string | undefined
}

/** The database cannot be reached, or is not one that Pinwork can use. Never holds a password. */
export class DatabaseUnusable extends Schema.TaggedError<DatabaseUnusable>()("DatabaseUnusable", {
  database: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot use ${this.database}: ${this.reason}`
  }
}

/** What Postgres or the network said. A `SqlError`'s own message only names the step that failed. */
export const explain = (error: SqlError): string => {
  const { cause } = error.reason
  // A host name with several addresses fails once for each, under an error that has no message.
  const first: unknown = cause instanceof AggregateError ? cause.errors[0] : cause
  return Predicate.isError(first) && first.message !== "" ? first.message : error.message
}

const oldestSupportedMajor = 15

// If this host vanishes in a transaction, Postgres frees its locks after a minute, not the kernel's two hours.
const keepAlive = {
  tcp_keepalives_idle: "30",
  tcp_keepalives_interval: "10",
  tcp_keepalives_count: "3",
  tcp_user_timeout: "60000"
}

const decodeServer = Schema.decodeUnknownEffect(
  Schema.Tuple([
    Schema.Struct({ encoding: Schema.String, isolation: Schema.String, major: Schema.Int, pid: Schema.Int })
  ])
)

const inspect = Effect.fnUntraced(function* (config: PgConnection.Config) {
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

const connect = Effect.fnUntraced(function* (options: Options) {
  const { schema = SchemaName.defaultName } = options
  const fault = SchemaName.faultOf(schema)
  if (fault !== undefined) return yield* new DatabaseUnusable({ database: "that schema name", reason: fault })

  const url = Predicate.isString(options.url) ? Redacted.make(options.url) : options.url
  const endpoint = Endpoint.fromUrl(Redacted.value(url))
  if (endpoint === undefined) {
    return yield* new DatabaseUnusable({
      database: "the database URL",
      reason: "expected postgres://user:password@host:port/database, with special characters percent-encoded"
    })
  }
  const unusable = (reason: string) => new DatabaseUnusable({ database: `the database at ${endpoint.label}`, reason })
  const explained = Effect.mapError((error: SqlError) => unusable(explain(error)))

  const timeout = Duration.fromInputUnsafe(options.timeout ?? "5 seconds")
  const connection = {
    url,
    stream: yield* Watchdog.make(url, endpoint.socket, timeout),
    applicationName: endpoint.applicationName ?? "pinwork",
    connectTimeout: timeout
  }

  const { encoding, isolation, major, pooled } = yield* explained(inspect(connection))
  if (major < oldestSupportedMajor) {
    return yield* unusable(`it runs Postgres ${major}, and Pinwork needs ${oldestSupportedMajor} or later`)
  }
  if (encoding !== "UTF8") {
    return yield* unusable(`its encoding is ${encoding}; create it with ENCODING 'UTF8'`)
  }
  // Pinwork takes a lock and then reads what its last holder wrote. Overriding the default would silently weaken
  // the transactions of whoever shares this pool, handlers included, and a pooler would not pass the override on.
  if (isolation === "repeatable read" || isolation === "serializable") {
    const remedy = "give Pinwork a role with ALTER ROLE … SET default_transaction_isolation = 'read committed'"
    return yield* unusable(`its transactions default to ${isolation}; ${remedy}`)
  }

  const sql = yield* PgClient.make({
    ...connection,
    maxConnections: options.maxConnections ?? 10,
    acquireTimeout: timeout,
    // Postgres writes 1e308 out in full, so a job's payload and its result can each grow from 1 MiB to 45.
    maxMessageSize: 128 * 1024 * 1024,
    prepare: options.prepare ?? !pooled,
    // A pooler refuses parameters that it does not know.
    startupParameters: pooled ? undefined : keepAlive
  }).pipe(explained)
  return SchemaName.attach(Object.assign(sql, { withTransaction: withTypedFailure(sql.withTransaction) }), schema)
})

/**
 * A pool that is checked once at start. Afterwards statements fail promptly while Postgres is away, and succeed
 * again when it is back.
 */
export const layer = (options: Options): Layer.Layer<PgClient.PgClient | SqlClient.SqlClient, DatabaseUnusable> =>
  PgClient.layerFrom(connect(options))
