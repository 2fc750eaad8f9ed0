import type { PgClient } from "@effect/sql-pg/PgClient"
import {
  type Catalog,
  type Conflict,
  type InvalidRequest,
  type Job,
  type Lease,
  type LeaseLost,
  type Page,
  type TooLarge,
  type UnknownKind,
  type UnknownVersion,
  type Workflow
} from "@pinwork/domain"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import * as Arr from "effect/Array"
import * as Context from "effect/Context"
import type * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { makeAcquire } from "./internal/claim/remote/acquire.ts"
import { type Owner, selectOwners } from "./internal/claim/remote/owners.ts"
import { makeHeartbeatMany, type Renewed } from "./internal/reports/heartbeats.ts"
import { Renewer } from "./internal/run/Renewer.ts"
import { PinnedConfigs } from "./internal/claim/PinnedConfigs.ts"
import { Settler } from "./internal/settle/Settler.ts"
import { makeSettleMany, type Settled } from "./internal/settle/reported.ts"
import { makeLeaseWorkflows } from "./internal/workflows/overLeases.ts"

/** Every way a call about a lease can fail. `InvalidRequest` covers a token that no lease ever had. */
export type LeaseError = LeaseLost | InvalidRequest | SqlError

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
    /** Extends a lease by its length, but never past the attempt's timeout, and keeps what the worker reports. */
    heartbeat(lease: string, report?: Lease.Report): Effect.Effect<{ readonly expiresAt: DateTime.Utc }, LeaseError>
    /** Renews many leases, and answers for each in order. One that is lost or malformed harms no other. */
    heartbeatMany(items: ReadonlyArray<Lease.Heartbeat>): Effect.Effect<ReadonlyArray<Renewed>, SqlError>
    /** The applications and queues of the jobs that these leases still hold, for a caller that may work only some. */
    owners(leases: ReadonlyArray<string>): Effect.Effect<ReadonlyArray<Owner>, SqlError>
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

    /** Saves a step's result, and gives the one that stays, which is the first. */
    saveStep(
      lease: string,
      name: string,
      step?: Workflow.StepResult
    ): Effect.Effect<{ readonly result: Schema.Json }, LeaseError | Conflict | TooLarge>
    /** Gives the job back for a time, using no attempt. Its next lease has the sleep's name among its `steps`. */
    sleep(lease: string, sleep: Workflow.Sleep): Effect.Effect<void, LeaseError>
    /** Gives the job back, using no attempt, until the signal has come or the wait has run out. */
    wait(lease: string, wait: Workflow.Wait): Effect.Effect<void, LeaseError>
    /** A page of the jobs that the leased one waited for, oldest first. It is a `Conflict` if one of them is gone. */
    dependencies(lease: string, query?: Page.Query): Effect.Effect<Page.Page<Job.Job>, LeaseError | Conflict>
  }
>()("pinwork/queue/Leases") {
  static readonly layer: Layer.Layer<Leases, never, SqlClient | PgClient> = Layer.effect(
    Leases,
    Effect.gen(function* () {
      const settleMany = yield* makeSettleMany
      const heartbeatMany = yield* makeHeartbeatMany
      const sql = yield* ownSql

      const settle = (item: Lease.Settlement) => only(settleMany([item]))
      // Only a result can be too large.
      const settleSmall = (item: Lease.Settlement) => Effect.catchTag(settle(item), "TooLarge", Effect.die)

      return Leases.of({
        ...(yield* makeLeaseWorkflows),
        acquire: yield* makeAcquire,
        owners: (leases) => selectOwners(sql, leases),
        heartbeat: (lease, report) => only(heartbeatMany([{ ...report, lease }])),
        heartbeatMany,
        complete: (lease, result) => settle({ lease, outcome: "complete", ...(result !== undefined && { result }) }),
        fail: (lease, failure) => settleSmall({ ...failure, lease, outcome: "fail" }),
        snooze: (lease, delayMs) => settleSmall({ lease, outcome: "snooze", delayMs }),
        settleMany
      })
    })
  ).pipe(Layer.provide([Settler.layer, Renewer.layer, PinnedConfigs.layer, Hints.layer]))
}
