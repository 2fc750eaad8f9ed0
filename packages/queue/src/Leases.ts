import type { PgClient } from "@effect/sql-pg/PgClient"
import {
  type Catalog,
  type InvalidRequest,
  type Lease,
  LeaseLost,
  type TooLarge,
  type UnknownKind,
  type UnknownVersion
} from "@pinwork/domain"
import { withSuccesses } from "@pinwork/domain/internal"
import { Batcher, Hints } from "@pinwork/postgres/internal"
import * as Arr from "effect/Array"
import * as Context from "effect/Context"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { makeAcquire } from "./internal/claim/remote/acquire.ts"
import { type LeaseRef, refOf } from "./internal/run/LeaseRef.ts"
import { Renewer } from "./internal/run/Renewer.ts"
import { PinnedConfigs } from "./internal/claim/PinnedConfigs.ts"
import { Settler } from "./internal/settle/Settler.ts"
import { makeSettleMany, type Settled } from "./internal/settle/reported.ts"

/** Every way a call about a lease can fail. `InvalidRequest` covers a token that no lease ever had. */
export type LeaseError = LeaseLost | InvalidRequest | SqlError

/** What became of one heartbeat of a batch. */
type Renewed = Result.Result<{ readonly expiresAt: DateTime.Utc }, LeaseLost | InvalidRequest>

const only = <A, E, E2>(batch: Effect.Effect<ReadonlyArray<Result.Result<A, E>>, E2>): Effect.Effect<A, E | E2> =>
  Effect.flatMap(batch, (answers) => Effect.fromResult(Arr.getUnsafe(answers, 0)))

/** The queue for workers that run elsewhere. Repeating the call that settled a lease succeeds. */
export class Leases extends Context.Service<
  Leases,
  {
    /** Leases jobs, most urgent first. While it waits it holds no connection, and if interrupted it takes no job. */
    acquire(
      catalog: Catalog.Catalog,
      request?: Lease.Request
    ): Effect.Effect<ReadonlyArray<Lease.Lease>, InvalidRequest | UnknownKind | UnknownVersion | SqlError>
    /** Extends a lease by its length, but never past the attempt's timeout. */
    heartbeat(lease: string): Effect.Effect<{ readonly expiresAt: DateTime.Utc }, LeaseError>
    /** Renews many leases, and answers for each in order. One that is lost or malformed harms no other. */
    heartbeatMany(items: ReadonlyArray<Lease.Heartbeat>): Effect.Effect<ReadonlyArray<Renewed>, SqlError>
    /** Completes the job. */
    complete(lease: string, result?: Schema.Json): Effect.Effect<void, LeaseError | TooLarge>
    /** Fails the attempt. Its message is cleaned and cut, never refused. */
    fail(lease: string, failure: Lease.Failure): Effect.Effect<void, LeaseError>
    /** Puts the job off without using an attempt. */
    snooze(lease: string, delayMs: number): Effect.Effect<void, LeaseError>
    /**
     * Completes, fails and snoozes many jobs, and answers for each in order. Each item stands alone, so after a
     * `SqlError` some may have been written: repeat the whole call.
     */
    settleMany(items: ReadonlyArray<Lease.Settlement>): Effect.Effect<ReadonlyArray<Settled>, SqlError>
  }
>()("pinwork/queue/Leases") {
  static readonly layer: Layer.Layer<Leases, never, SqlClient | PgClient> = Layer.effect(
    Leases,
    Effect.gen(function* () {
      const settleMany = yield* makeSettleMany
      const renewer = yield* Renewer
      const renew = yield* Batcher.make({ run: (refs: ReadonlyArray<LeaseRef>) => renewer.renew(refs), concurrency: 1 })

      const heartbeatMany = (items: ReadonlyArray<Lease.Heartbeat>): Effect.Effect<ReadonlyArray<Renewed>, SqlError> =>
        withSuccesses(
          items.map(({ lease }) => refOf(lease)),
          (refs) =>
            Effect.map(renew.all(refs), (expiries) =>
              expiries.map((expiry) =>
                expiry === undefined
                  ? Result.fail(new LeaseLost())
                  : Result.succeed({ expiresAt: DateTime.fromDateUnsafe(expiry) })
              )
            )
        )

      const settle = (item: Lease.Settlement) => only(settleMany([item]))
      // Only a result can be too large.
      const settleSmall = (item: Lease.Settlement) => Effect.catchTag(settle(item), "TooLarge", Effect.die)

      return Leases.of({
        acquire: yield* makeAcquire,
        heartbeat: (lease) => only(heartbeatMany([{ lease }])),
        heartbeatMany,
        complete: (lease, result) => settle({ lease, outcome: "complete", ...(result !== undefined && { result }) }),
        fail: (lease, failure) => settleSmall({ ...failure, lease, outcome: "fail" }),
        snooze: (lease, delayMs) => settleSmall({ lease, outcome: "snooze", delayMs }),
        settleMany
      })
    })
  ).pipe(Layer.provide([Settler.layer, Renewer.layer, PinnedConfigs.layer, Hints.layer]))
}
