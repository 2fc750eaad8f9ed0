import type { PgClient } from "@effect/sql-pg/PgClient"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"

type Work = Layer.Layer<never, never, SqlClient | PgClient>

/** How background work reaches the partitions that were added. Each lasts until the scope closes. */
export interface Spread {
  /** How many partitions there are, with partition 0. */
  count(): number
  /** Runs a layer in each added partition. */
  toEach(layerOf: (partition: number) => Work): Effect.Effect<void, never, Scope.Scope>
  /** The same, but in only one of the processes that offer to do the duty of that name. */
  asDuty(name: string, work: Work): Effect.Effect<void, never, Scope.Scope>
}

/** `Partitions.layer` provides it. */
export const Spread: Context.Reference<Spread | undefined> = Context.Reference<Spread | undefined>(
  "pinwork/queue/Spread",
  { defaultValue: () => undefined }
)

/** For a worker that is not spread: warns, in the background, if there are partitions that it will not serve. */
export const warnOfPartitions: Effect.Effect<unknown, never, SqlClient | Scope.Scope> = ownSql.pipe(
  Effect.flatMap((sql) => sql`SELECT FROM pinwork.partition_schemas WHERE installed IS NOT NULL LIMIT 1`),
  Effect.flatMap((added) =>
    added.length === 0
      ? Effect.void
      : Effect.logWarning("This worker takes jobs only from partition 0. Provide Partitions.layer to it for the others")
  ),
  Effect.ignore,
  Effect.withTracerEnabled(false),
  Effect.forkScoped
)

/** Does a duty in the added partitions, if there are any. */
export const layerDuty = (name: string, work: Work): Layer.Layer<never> =>
  Layer.effectDiscard(Effect.flatMap(Spread, (spread) => spread?.asDuty(name, work) ?? Effect.void))
