import * as PgClient from "@effect/sql-pg/PgClient"
import { ownSqlOf, SchemaName, Sidelines } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import { type Identity, markSeen } from "../workers/workerRows.ts"
import type { LeaseRef } from "./LeaseRef.ts"

const decodeRenewed = Schema.decodeUnknownSync(
  Schema.Array(Schema.Struct({ place: Schema.Int, expires_at: Schema.Date }))
)

// It connects on first use, with settings that the main pool has already accepted.
const connect = Effect.gen(function* () {
  const main = yield* PgClient.PgClient
  const own = yield* Effect.orDie(Layer.build(PgClient.layer({ ...main.config, minConnections: 0, maxConnections: 1 })))
  return SchemaName.attach(Context.get(own, PgClient.PgClient), SchemaName.of(main))
})

/** Extends leases over a connection of its own, so that a busy pool cannot cost a job its lease. */
export class Renewer extends Context.Service<
  Renewer,
  {
    /** The new expiry of each lease, in order; undefined for one that is lost. It also marks `worker` as seen. */
    renew(refs: ReadonlyArray<LeaseRef>, worker?: Identity): Effect.Effect<ReadonlyArray<Date | undefined>, SqlError>
  }
>()("pinwork/queue/Renewer") {
  static readonly layer: Layer.Layer<Renewer, never, PgClient.PgClient> = Layer.effect(
    Renewer,
    Effect.gen(function* () {
      const sql = ownSqlOf((yield* Sidelines)?.renewing ?? (yield* connect))

      const renew = Effect.fnUntraced(function* (refs: ReadonlyArray<LeaseRef>, worker?: Identity) {
        const rows = yield* sql`
          ${worker === undefined ? sql`` : sql`WITH seen AS (${markSeen(sql, worker)})`}
          SELECT * FROM pinwork.renew_leases(
            ${refs.map(({ appId }) => appId)}, ${refs.map(({ id }) => id)}, ${refs.map(({ lease }) => lease)}
          )`
        const expiries = refs.map((): Date | undefined => undefined)
        for (const { place, expires_at } of decodeRenewed(rows)) expiries[place - 1] = expires_at
        return expiries
      })

      return Renewer.of({ renew })
    })
  )
}
