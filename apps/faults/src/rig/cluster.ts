/** Two servers, three workers and a Postgres, all on loopback and all the run's own. */
import { EmbeddedPostgres } from "@pinwork/postgres"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import type * as Scope from "effect/Scope"
import { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { join } from "node:path"
import { leaseMs } from "../catalog.ts"
import * as Database from "./database.ts"
import * as Node from "./node.ts"

/** What faults strike. */
export interface Cluster {
  readonly servers: Arr.NonEmptyReadonlyArray<Node.Node>
  readonly workers: Arr.NonEmptyReadonlyArray<Node.Node>
  readonly database: Database.Database
}

const source = (file: string): string => join(import.meta.dirname, "..", file)

/** Starts the processes, against the migrated Postgres at `outsideUrl`, or else the one whose data is in `folder`. */
export const start = Effect.fnUntraced(function* (
  folder: string,
  outsideUrl: string | undefined,
  surprises: Array<string>
): Effect.fn.Return<Cluster, SqlError | EmbeddedPostgres.EmbeddedPostgresError, SqlClient | Scope.Scope> {
  const sql = yield* SqlClient
  yield* sql`CREATE TABLE bookings (id bigint GENERATED ALWAYS AS IDENTITY, n integer, attempt integer)`
  yield* sql`
    CREATE TABLE step_runs (
      id integer GENERATED ALWAYS AS IDENTITY, n integer, name text, attempt integer,
      at float8 DEFAULT 1000 * extract(epoch FROM clock_timestamp())
    )`
  yield* sql`CREATE TABLE projection (id bigint GENERATED ALWAYS AS IDENTITY, partition integer, positions integer[])`

  const databaseUrl = outsideUrl ?? Redacted.value((yield* EmbeddedPostgres.find(folder)).url)
  const several = (count: number, role: string, args: ReadonlyArray<string>) =>
    Effect.forEach(
      Arr.range(1, count),
      (index) =>
        Node.start({
          name: role + index,
          args: [...args, "--catalog", source("catalog.ts")],
          databaseUrl,
          folder,
          surprises
        }),
      { concurrency: count }
    )

  return {
    database: yield* Database.make,
    servers: yield* several(2, "server", ["serve", "--no-worker", "--port", "0"]),
    workers: yield* several(3, "worker", [
      "work",
      "--handlers",
      source("handlers.ts"),
      "--concurrency",
      "100",
      "--lease",
      `${leaseMs}ms`
    ])
  }
})
