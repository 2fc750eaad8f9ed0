import * as PgConnection from "@effect/sql-pg/PgConnection"
import { Database, EmbeddedPostgres } from "@pinwork/postgres"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Layer from "effect/Layer"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import type { SqlError } from "effect/sql/SqlError"
import { randomBytes } from "node:crypto"
import { join } from "node:path"
import { BenchError } from "./BenchError.ts"

/** A database that is dropped when its scope closes. */
export interface Scratch {
  readonly name: string
  readonly url: string
  /** Has it copied file by file, which is quicker at a million rows and slower below. A row's templates all agree. */
  readonly large?: boolean
}

/** The root of the repository. */
export const root: string = join(import.meta.dirname, "../../../..")

/** A folder on a real disk. The system's temporary one may be in memory, where a flush costs nothing. */
export const folderOnDisk: Effect.Effect<string, never, FileSystem.FileSystem | Scope.Scope> = Effect.gen(function* () {
  const fs = yield* FileSystem.FileSystem
  const directory = join(root, ".pinwork")
  yield* fs.makeDirectory(directory, { recursive: true })
  return yield* fs.makeTempDirectoryScoped({ directory, prefix: "bench-" })
}).pipe(Effect.orDie)

/** Opens a connection for the length of the scope, and gives the function that runs a statement on it. */
export const connect = Effect.fnUntraced(function* (url: string) {
  const explained = Effect.mapError((error: SqlError) => new BenchError({ message: Database.explain(error) }))
  const connection = yield* explained(PgConnection.make({ url: Redacted.make(url), prepare: false }))
  return (statement: string) => Effect.map(explained(connection.query(statement)), ({ rows }) => rows)
})

const decodeSettings = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ name: Schema.String, value: Schema.String }))
)

const startEmbedded = Effect.gen(function* () {
  return Redacted.value(yield* EmbeddedPostgres.start({ dataDir: yield* folderOnDisk }))
}).pipe(Effect.mapError(({ message }) => new BenchError({ message })))

const make = Effect.fnUntraced(function* (outside: string | undefined) {
  const serverUrl = outside ?? (yield* startEmbedded)
  const execute = yield* connect(serverUrl)

  const settings = decodeSettings(
    yield* execute(`
      SELECT name, current_setting(name) AS value
      FROM unnest(ARRAY['server_version', 'fsync', 'synchronous_commit', 'full_page_writes', 'shared_buffers']) AS name`)
  )
  const lax = settings.find(({ name, value }) => ["fsync", "synchronous_commit"].includes(name) && value === "off")
  if (lax !== undefined) {
    return yield* new BenchError({ message: `Commits must be durable, but this Postgres has ${lax.name} off` })
  }

  // A drop forces a checkpoint, so no turn pays for the dirty pages of the turn before it.
  // The first waits a few seconds for a pool that is still closing. The second is for a turn that was cut short.
  const drop = (name: string) =>
    execute(`DROP DATABASE ${name}`).pipe(
      Effect.catch(() => execute(`DROP DATABASE ${name} WITH (FORCE)`)),
      Effect.orDie
    )

  const database = Effect.fnUntraced(function* (template?: Scratch) {
    const url = new URL(serverUrl)
    const name = `bench_${randomBytes(6).toString("hex")}`
    url.pathname = name
    const strategy = template?.large ? "FILE_COPY" : "WAL_LOG"
    yield* Effect.acquireRelease(
      execute(`CREATE DATABASE ${name} TEMPLATE ${template?.name ?? "template0"} STRATEGY ${strategy}`),
      () => drop(name)
    )
    return { name, url: url.href }
  })

  const template = Effect.fnUntraced(function* <R>(fill: (url: string) => Effect.Effect<unknown, BenchError, R>) {
    const scratch = yield* database()
    yield* Effect.scoped(fill(scratch.url))
    yield* Effect.scoped(Effect.flatMap(connect(scratch.url), (run) => run("VACUUM ANALYZE")))
    return scratch
  })

  return {
    url: serverUrl,
    settings: settings.map(({ name, value }) => `${name} ${value}`).join(", "),
    database,
    template
  }
})

/** The one server that every contestant uses. */
export class Postgres extends Context.Service<
  Postgres,
  {
    readonly url: string
    /** Its version and the settings that matter most, as the server reports them. */
    readonly settings: string
    /** A fresh database: empty, or a copy of a template. */
    database(template?: Scratch): Effect.Effect<Scratch, BenchError, Scope.Scope>
    /** A database that is filled once, vacuumed and analysed, for each turn to copy. */
    template<R>(
      fill: (url: string) => Effect.Effect<unknown, BenchError, R>
    ): Effect.Effect<Scratch, BenchError, Exclude<R, Scope.Scope> | Scope.Scope>
  }
>()("pinwork/bench/Postgres") {
  /** The embedded server, unless a URL names another. It refuses one whose commits are not durable. */
  static layer(url: string | undefined): Layer.Layer<Postgres, BenchError, FileSystem.FileSystem> {
    return Layer.effect(Postgres, make(url))
  }
}
