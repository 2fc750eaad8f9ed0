import * as PgClient from "@effect/sql-pg/PgClient"
import * as Clock from "effect/Clock"
import * as Config from "effect/Config"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Redacted from "effect/Redacted"
import * as SqlClient from "effect/sql/SqlClient"
import { createHash, randomBytes } from "node:crypto"
import * as Database from "./Database.ts"
import * as EmbeddedPostgres from "./EmbeddedPostgres.ts"
import * as Connector from "./internal/connection/Connector.ts"
import { code, migrations } from "./internal/migrations/files.ts"
import * as Migrations from "./Migrations.ts"

type Clients = PgClient.PgClient | SqlClient.SqlClient

/** A database of the test's own, dropped when the layer closes. */
export class TestDatabase extends Context.Service<
  TestDatabase,
  {
    /** For a child process or a second pool. */
    readonly url: string
  }
>()("pinwork/postgres/TestDatabase") {
  /** A migrated database, on the server that `PINWORK_TEST_DATABASE_URL` names or else on an embedded one. */
  static readonly layer: Layer.Layer<TestDatabase | Clients> = Layer.suspend(() => layerFrom(migratedTemplate))

  /** The same with nothing in it, not even Pinwork's schema. */
  static readonly layerEmpty: Layer.Layer<TestDatabase | Clients> = Layer.suspend(() =>
    layerFrom(() => Effect.succeed("template0"))
  )
}

const serverUrl = Effect.gen(function* () {
  const outside = yield* Config.option(Config.String("PINWORK_TEST_DATABASE_URL"))
  return Option.isSome(outside) ? outside.value : Redacted.value(yield* EmbeddedPostgres.startTemporary)
})

// `URL` cannot read a list of hosts.
const urlOf = (server: string, database: string): string => {
  const [, origin, query = ""] = /^(\w+:\/\/[^/?]*)[^?]*(\?.*)?$/.exec(server) ?? []
  if (origin === undefined) return `${server} dbname=${database}`
  return `${origin}/${database}${/[?&]dbname=/.test(query) ? `${query}&dbname=${database}` : query}`
}

const createDatabase = Effect.fnUntraced(function* (template: string) {
  const sql = yield* SqlClient.SqlClient
  const name = `pinwork_test_${randomBytes(8).toString("hex")}`
  yield* Effect.acquireRelease(sql`CREATE DATABASE ${sql(name)} TEMPLATE ${sql(template)} ENCODING 'UTF8'`, () =>
    Effect.orDie(sql`DROP DATABASE IF EXISTS ${sql(name)} WITH (FORCE)`)
  )
  return name
})

/** Migrates once per set of SQL files. The template gets its name last, so no one ever clones half of one. */
const migratedTemplate = Effect.fnUntraced(function* (server: string) {
  const sql = yield* SqlClient.SqlClient
  const checksums = [...migrations, ...code].map((file) => file.name + file.checksum).join()
  const template = `pinwork_template_${createHash("sha256").update(checksums).digest("hex").slice(0, 16)}`
  const exists = Effect.map(sql`SELECT 1 FROM pg_database WHERE datname = ${template}`, (rows) => rows.length > 0)
  if (yield* exists) return template

  const draft = yield* createDatabase("template0")
  yield* Effect.provide(Migrations.run, Database.layer({ url: urlOf(server, draft) }))
  yield* sql`ALTER DATABASE ${sql(draft)} RENAME TO ${sql(template)}`.pipe(
    // Losing the race to name it is fine: the winner's is the same.
    Effect.catch((error) => Effect.filterOrFail(exists, Boolean, () => error))
  )
  return template
}, Effect.scoped)

const layerFrom = <E>(template: (server: string) => Effect.Effect<string, E, SqlClient.SqlClient>) =>
  Layer.unwrap(
    Effect.gen(function* () {
      const server = yield* serverUrl
      const { config } = yield* Connector.make(server, Duration.seconds(5))
      const admin = yield* Layer.build(PgClient.layer({ ...config, maxConnections: 1 }))
      const name = yield* template(server).pipe(Effect.flatMap(createDatabase), Effect.provide(admin))
      const url = urlOf(server, name)
      return Layer.merge(Layer.succeed(TestDatabase, { url }), Database.layer({ url }))
    })
  ).pipe(
    // The server's start and the pool's timeouts take real time, whatever clock the test runs on.
    Layer.provide(Layer.succeed(Clock.Clock, Clock.Clock.defaultValue())),
    Layer.orDie
  )
