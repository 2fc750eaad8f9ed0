import type { PgClient } from "@effect/sql-pg/PgClient"
import type { Conflict, InvalidRequest, Partition } from "@pinwork/domain"
import type { MigrationError } from "@pinwork/postgres"
import { ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { add } from "./internal/adding/add.ts"
import { list } from "./internal/list.ts"
import { Router } from "./internal/Router.ts"
import { services } from "./internal/routes/index.ts"
import * as Spreading from "./internal/spreading.ts"

/** The services that `Partitions.layer` provides in place of their own layers. */
export type Routed = Layer.Success<typeof services>

/** The schemas that hold an installation's applications. On Citus each added one can be on a node of its own. */
export class Partitions extends Context.Service<
  Partitions,
  {
    /** Every partition, from 0. */
    readonly list: Effect.Effect<ReadonlyArray<Partition.Partition>, SqlError>
    /** Adds partitions for good, and gives their numbers. After the first, release 1 refuses to start. */
    add(count: number): Effect.Effect<ReadonlyArray<number>, InvalidRequest | Conflict | MigrationError | SqlError>
  }
>()("pinwork/partitions/Partitions") {
  /**
   * Every service, with each call sent to its application's partition. Workers and maintenance that it is provided to
   * cover all partitions. With none added, the calls go straight to the services' own layers.
   */
  static readonly layer: Layer.Layer<Partitions | Routed, never, SqlClient | PgClient> = Layer.mergeAll(
    Layer.effect(
      Partitions,
      Effect.gen(function* () {
        const sql = yield* ownSql
        const { refresh } = yield* Router
        return Partitions.of({ list: list(sql), add: (count) => Effect.tap(add(sql, count), refresh) })
      })
    ),
    services,
    Spreading.layer
  ).pipe(Layer.provide(Router.layer))
}
