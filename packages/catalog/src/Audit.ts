/** Proves that a catalog reads what a database holds. */
import { type Catalog, Sum } from "@pinwork/domain"
import type { RowDecodeError } from "@pinwork/postgres"
import { PartitionSchema } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import * as Result from "effect/Result"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { migratedClient } from "./internal/migratedClient.ts"
import { pages, type Row, type Source } from "./internal/storedRows.ts"
import type { NotMigrated } from "./NotMigrated.ts"

/** A row that the catalog cannot read. Its `id` is a config's address, a job's id or a schedule's name. */
export interface Failure {
  readonly app: string
  readonly id: string
  readonly reason: string
}

/** The rows of one kind and version. `failures` lists the first hundred of the `failed`. */
export interface Tally {
  readonly source: Source
  readonly kind: string
  readonly version: number
  readonly rows: number
  readonly failed: number
  readonly failures: ReadonlyArray<Failure>
}

/** What was read, and how much of it failed. */
export interface Report {
  readonly rows: number
  readonly failed: number
  readonly tallies: ReadonlyArray<Tally>
}

/** How to run an audit. */
export interface Options {
  /** Called after each page, with the totals so far. */
  readonly onProgress?: ((progress: { source: Source; rows: number; failed: number }) => void) | undefined
}

const listedFailures = 100
const reasonChars = 1000

const byKind = Order.Struct({ source: Order.String, kind: Order.String, version: Order.Number })

/** Reads every config, unfinished job and schedule through the catalog, in constant memory. It writes and locks nothing. */
export const run: (
  catalog: Catalog.Catalog,
  options?: Options
) => Effect.Effect<Report, NotMigrated | RowDecodeError | SqlError, SqlClient> = Effect.fn("Audit.run")(
  function* (catalog, options) {
    const partitions = yield* PartitionSchema.all(yield* migratedClient)
    const tallies = new Map<string, Tally & { rows: number; failed: number; failures: Array<Failure> }>()
    const totals = { rows: 0, failed: 0 }

    const read = (source: Source, { app, id, kind, version, data }: Row): void => {
      const key = `${source} ${version} ${kind}`
      const tally = tallies.get(key) ?? { source, kind, version, rows: 0, failed: 0, failures: [] }
      tallies.set(key, tally)
      tally.rows++
      totals.rows++
      const decoded = Sum.decode(source === "configs" ? catalog.configs : catalog.jobs, {
        kind,
        version,
        data: JSON.parse(data)
      })
      if (Result.isSuccess(decoded)) return
      totals.failed++
      if (tally.failed++ < listedFailures)
        tally.failures.push({ app, id, reason: decoded.failure.message.slice(0, reasonChars) })
    }

    for (const source of ["configs", "jobs", "schedules"] as const) {
      yield* Stream.runForEach(
        Stream.flatMap(Stream.fromIterable(partitions), (sql) => pages(sql, source)),
        (rows) =>
          Effect.sync(() => {
            for (const row of rows) read(source, row)
            options?.onProgress?.({ source, ...totals })
          })
      )
    }
    return { ...totals, tallies: [...tallies.values()].sort(byKind) }
  }
)
