import type { PgClient } from "@effect/sql-pg/PgClient"
import { Database, EmbeddedPostgres, Migrations } from "@pinwork/postgres"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import type { SqlClient } from "effect/sql/SqlClient"
import { isSqlError } from "effect/sql/SqlError"
import { readFile } from "node:fs/promises"
import { CommandError } from "./CommandError.ts"
import { defaultDataDir, type Parsed } from "./DatabaseFlags.ts"

type Place = { readonly url: Redacted.Redacted } | { readonly dataDir: string }

/** A flag beats a `PINWORK_*` variable, which beats `DATABASE_URL`. Two of one rank are refused. */
const choose = Effect.fnUntraced(function* ({ url, dataDir }: Parsed): Effect.fn.Return<Place, Error> {
  const rank = (given: Parsed["url" | "dataDir"]) => (given === undefined ? 0 : given.source.startsWith("--") ? 2 : 1)
  if (url !== undefined && rank(url) > rank(dataDir)) return { url: url.value }
  if (dataDir !== undefined && rank(dataDir) > rank(url)) return { dataDir: dataDir.value }
  if (url !== undefined && dataDir !== undefined) {
    return yield* new CommandError({ message: `Give ${url.source} or ${dataDir.source}, not both` })
  }
  const general = yield* Config.withDefault(Config.Redacted("DATABASE_URL"), undefined)
  return general === undefined ? { dataDir: defaultDataDir } : { url: general }
})

/** Editors and `echo` end a file with a line break, which is no part of the password. */
const readerOf = (file: string) => async (): Promise<string> => (await readFile(file, "utf8")).replace(/[\r\n]+$/, "")

/** Runs an effect on the database that the flags name. An embedded server runs for as long as the effect does. */
export const withDatabase =
  (flags: Parsed) =>
  <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | Error, Exclude<R, SqlClient | PgClient>> => {
    const { maxConnections, timeout, prepare, schema, directUrl, wait, passwordFile } = flags
    const pool = { maxConnections, timeout, prepare, schema }
    const outside = { directUrl, wait, password: passwordFile === undefined ? undefined : readerOf(passwordFile) }
    const database = Effect.map(choose(flags), (place) =>
      "url" in place ? Database.layer({ ...pool, ...outside, ...place }) : EmbeddedPostgres.layer({ ...pool, ...place })
    )
    return Effect.mapError(Effect.provide(effect, Layer.unwrap(database)), (error) =>
      isSqlError(error) ? new CommandError({ message: `The database failed: ${Database.explain(error)}` }) : error
    )
  }

const requireMigrated = Effect.flatMap(Migrations.pending, (names) =>
  names.length === 0
    ? Effect.void
    : new CommandError({ message: "The database's schema is missing or out of date: run pinwork migrate" })
)

/** `withDatabase` for a command that only looks at or tidies what is stored, and so should create no database. */
export const withExistingDatabase =
  (flags: Parsed) =>
  <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | Error, Exclude<R, SqlClient | PgClient>> =>
    choose(flags).pipe(
      Effect.tap((place) => ("url" in place ? Effect.void : EmbeddedPostgres.find(place.dataDir))),
      Effect.andThen(withDatabase(flags)(Effect.andThen(requireMigrated, effect)))
    )
