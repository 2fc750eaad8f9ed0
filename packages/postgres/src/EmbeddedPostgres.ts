import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as PgConnection from "@effect/sql-pg/PgConnection"
import type * as PgClient from "@effect/sql-pg/PgClient"
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Layer from "effect/Layer"
import type { PlatformError } from "effect/PlatformError"
import * as Predicate from "effect/Predicate"
import type * as Redacted from "effect/Redacted"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import * as ScopedRef from "effect/ScopedRef"
import type * as SqlClient from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Database from "./Database.ts"
import * as Cluster from "./internal/embedded/cluster.ts"
import { EmbeddedPostgresError } from "./internal/embedded/error.ts"
import { runningPort } from "./internal/embedded/postmaster.ts"

export { EmbeddedPostgresError }

/** Where the embedded server keeps its data. */
export interface Options {
  readonly dataDir: string
  /** Default true. When false nothing is flushed to disk, which suits tests and nothing else. */
  readonly durable?: boolean | undefined
}

/** Hides how the server is run: callers need no file system, and see one kind of error. */
const sealed = <A, R>(effect: Effect.Effect<A, EmbeddedPostgresError | PlatformError | SqlError, R>) =>
  effect.pipe(
    Effect.catchTags({
      PlatformError: ({ reason, message }) =>
        new EmbeddedPostgresError({ reason: Predicate.isError(reason.cause) ? reason.cause.message : message }),
      SqlError: (error) => new EmbeddedPostgresError({ reason: Database.explain(error) })
    }),
    Effect.provide(NodeFileSystem.layer)
  )

// Every process that uses the server holds this lock shared, and whoever can take it exclusively is the last one out.
// The server keeps the count, so a process that is killed drops out of it by itself.
const attendance = "hashtextextended('pinwork.embedded', 0)"

/**
 * Runs a real Postgres on loopback until the scope closes, and gives its URL. Processes that name the same folder
 * share one server, which stops when the last of them leaves. A server that dies is started again.
 * It runs the programs in the folder that `PINWORK_POSTGRES_BIN` names, or else those of a Postgres that is installed,
 * or else those of the optional dependency.
 */
export const start: (options: Options) => Effect.Effect<Redacted.Redacted, EmbeddedPostgresError, Scope.Scope> =
  Effect.fn("EmbeddedPostgres.start")(function* ({ dataDir, durable = true }: Options) {
    const cluster = yield* Cluster.open(dataDir, { durable })

    const leave = Effect.fnUntraced(function* (session: PgConnection.PgConnection) {
      yield* session.query(`SELECT pg_advisory_unlock_shared(${attendance})`)
      const last = yield* session.query(`SELECT WHERE pg_try_advisory_lock(${attendance})`)
      if (last.rowCount === 1) yield* cluster.stop
    })

    const attend = Effect.gen(function* () {
      // A start can lose a race for the port or the folder, or find a dead server's backends still leaving.
      const port = yield* Effect.retry(cluster.start, { times: 4, schedule: Schedule.exponential("100 millis") })
      const url = yield* Cluster.urlOf(dataDir, port)
      const session = yield* PgConnection.make({ url, applicationName: "pinwork-embedded" })
      yield* session.query(`SELECT FROM pg_advisory_lock_shared(${attendance})`)
      yield* Effect.addFinalizer(() => Effect.ignore(leave(session)))
      return { url, session }
    }).pipe(
      // Interrupted between the start and the finalizer, it would leave a server that nobody stops.
      Effect.uninterruptible,
      // Another process's server may be starting, recovering or stopping.
      Effect.retry({
        while: (error) => error._tag === "SqlError" && error.reason._tag !== "AuthenticationError",
        schedule: Schedule.spaced("100 millis"),
        times: 600
      })
    )

    const seat = yield* ScopedRef.fromAcquire(attend)
    yield* ScopedRef.get(seat).pipe(
      Effect.flatMap(({ session }) => Effect.uninterruptible(session.query("SELECT"))),
      Effect.catch(() =>
        Effect.andThen(
          Effect.logWarning("The embedded Postgres went away; bringing it back"),
          ScopedRef.set(seat, attend)
        )
      ),
      Effect.catch((error) => Effect.logError(error.message)),
      Effect.repeat(Schedule.spaced("1 second")),
      Effect.withTracerEnabled(false),
      Effect.forkScoped
    )
    return (yield* ScopedRef.get(seat)).url
  }, sealed)

/** A server for tests: not durable, and removed with its folder when the scope closes. */
export const startTemporary: Effect.Effect<Redacted.Redacted, EmbeddedPostgresError, Scope.Scope> = Effect.gen(
  function* () {
    const fs = yield* FileSystem.FileSystem
    return yield* start({ dataDir: yield* fs.makeTempDirectoryScoped({ prefix: "pinwork-" }), durable: false })
  }
).pipe(sealed)

/** Where a data folder's server listens, or last listened. Starts nothing. */
export const find: (
  dataDir: string
) => Effect.Effect<{ readonly url: Redacted.Redacted; readonly running: boolean }, EmbeddedPostgresError> =
  Effect.fnUntraced(function* (dataDir: string) {
    const fs = yield* FileSystem.FileSystem
    const paths = Cluster.layout(dataDir)
    if (!(yield* fs.exists(paths.port))) {
      return yield* new EmbeddedPostgresError({ reason: `it has never run in ${dataDir}` })
    }
    const running = yield* runningPort(paths.data)
    const url = yield* Cluster.urlOf(dataDir, running ?? Number(yield* fs.readFileString(paths.port)))
    return { url, running: running !== undefined }
  }, sealed)

/** `Database.layer` on the embedded server. */
export const layer = (
  options: Options & Omit<Database.Options, "url" | "directUrl" | "password">
): Layer.Layer<PgClient.PgClient | SqlClient.SqlClient, EmbeddedPostgresError | Database.DatabaseUnusable> =>
  Layer.unwrap(Effect.map(start(options), (url) => Database.layer({ ...options, url })))
