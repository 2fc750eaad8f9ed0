import * as PgClient from "@effect/sql-pg/PgClient"
import { reveal } from "@pinwork/domain/internal"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import type * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import type * as SqlClient from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Connector from "./internal/connection/Connector.ts"
import * as Server from "./internal/connection/server.ts"
import type { AskPassword } from "./internal/connection/session.ts"
import * as Foreign from "./internal/foreign/Foreign.ts"
import * as SchemaName from "./internal/schemaName.ts"
import { withTypedFailure } from "./internal/transaction.ts"

type Password = string | Redacted.Redacted

/** How to reach Postgres, and how long to wait for it. */
export interface Options {
  /** A `postgres://` URL, or any connection string that `psql` takes. The `PG*` variables fill in what it leaves out. */
  readonly url: string | Redacted.Redacted
  /** The same database without its pooler. Only the connection that listens uses it, so that workers wake at once. */
  readonly directUrl?: string | Redacted.Redacted | undefined
  /** Takes the place of the URL's password. A function or an effect is asked at each new connection. */
  readonly password?: Password | (() => Password | PromiseLike<Password>) | Effect.Effect<Password, unknown> | undefined
  /** How long to keep trying at the start, while the database is away or not ready. By default there is one try. */
  readonly wait?: Duration.Input | undefined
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

// If this host vanishes in a transaction, Postgres frees its locks after a minute, not the kernel's two hours.
const keepAlive = {
  tcp_keepalives_idle: "30",
  tcp_keepalives_interval: "10",
  tcp_keepalives_count: "3",
  tcp_user_timeout: "60000"
}

const askerOf = (password: NonNullable<Options["password"]>): Effect.Effect<AskPassword> =>
  Effect.map(Effect.context(), (context) => async () => {
    const asked = Effect.isEffect(password) ? () => Effect.runPromiseWith(context)(password) : password
    const given = Predicate.isFunction(asked) ? await asked() : asked
    return reveal(given)
  })

const connect = Effect.fnUntraced(function* (options: Options) {
  const { schema = SchemaName.defaultName } = options
  const fault = SchemaName.faultOf(schema)
  if (fault !== undefined) return yield* new DatabaseUnusable({ database: "that schema name", reason: fault })

  const timeout = Duration.fromInputUnsafe(options.timeout ?? "5 seconds")
  const password = options.password === undefined ? undefined : yield* askerOf(options.password)
  const reach = Effect.fnUntraced(function* (url: string | Redacted.Redacted, name: string) {
    const connector = yield* Connector.make(reveal(url), timeout, password).pipe(
      Effect.mapError(({ message }) => new DatabaseUnusable({ database: name, reason: message }))
    )
    const unusable = (reason: string) =>
      new DatabaseUnusable({ database: `the database at ${connector.label}`, reason })
    const server = yield* Server.inspect(connector, options.wait).pipe(
      Effect.mapError((error) => unusable(explain(error)))
    )
    const unfit = Server.faultOf(server)
    return unfit === undefined ? { connector, pooled: server.pooled } : yield* unusable(unfit)
  })

  const { connector, pooled } = yield* reach(options.url, "the database URL")
  const direct = options.directUrl === undefined ? undefined : yield* reach(options.directUrl, "the direct URL")
  if (direct?.pooled) yield* Effect.logWarning("The direct URL leads to a pooler, which may not pass notifications on")
  Connector.attach({ pool: connector, direct: direct?.connector })

  const sql = yield* PgClient.make({
    ...connector.config,
    maxConnections: options.maxConnections ?? 10,
    acquireTimeout: timeout,
    // Postgres writes 1e308 out in full, so a job's payload and its result can each grow from 1 MiB to 45.
    maxMessageSize: 128 * 1024 * 1024,
    prepare: options.prepare ?? !pooled,
    // A pooler refuses parameters that it does not know.
    startupParameters: pooled ? undefined : keepAlive
    // It connects on first use, so only settings that the driver has just accepted could fail it.
  }).pipe(Effect.orDie)
  const withTransaction = Foreign.withSavepoints(sql, withTypedFailure(sql.withTransaction))
  return SchemaName.attach(Object.assign(sql, { withTransaction }), schema)
})

/**
 * A pool that is checked once at start. Afterwards statements fail promptly while Postgres is away, and succeed
 * again when it is back.
 */
export const layer = (options: Options): Layer.Layer<PgClient.PgClient | SqlClient.SqlClient, DatabaseUnusable> =>
  PgClient.layerFrom(connect(options))
