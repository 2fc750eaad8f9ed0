import type { PgClient } from "@effect/sql-pg/PgClient"
import {
  type Catalog,
  InvalidRequest,
  Issue,
  Job,
  Lease,
  LeaseLost,
  StrictJson,
  TooLarge,
  type UnknownKind,
  type UnknownVersion
} from "@pinwork/domain"
import { Batcher, Hints } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { makeAcquire } from "./internal/claim/remote/acquire.ts"
import { fromToken, type LeaseRef } from "./internal/run/LeaseRef.ts"
import { Renewer } from "./internal/run/Renewer.ts"
import { PinnedConfigs } from "./internal/claim/PinnedConfigs.ts"
import { Settler } from "./internal/settle/Settler.ts"
import { failed, type Settlement } from "./internal/settle/Settlement.ts"

/** Every way a call about a lease can fail. `InvalidRequest` covers a token that no lease ever had. */
export type LeaseError = LeaseLost | InvalidRequest | SqlError

const checkFailure = InvalidRequest.validate(Lease.Failure)
const checkDelay = InvalidRequest.validate(Job.DelayMs, "/delayMs")

const refOf = (token: string): Effect.Effect<LeaseRef, InvalidRequest> => {
  const ref = fromToken(token)
  return ref === undefined
    ? Effect.fail(InvalidRequest.at("/lease", "Expected a lease exactly as it was handed out"))
    : Effect.succeed(ref)
}

const resultText = (result: Schema.Json): Effect.Effect<string, InvalidRequest | TooLarge> =>
  Effect.mapBoth(Effect.fromResult(StrictJson.canonical(result)), {
    onSuccess: ({ text }) => text,
    onFailure: (error) =>
      error._tag === "TooLarge"
        ? new TooLarge({ size: error.size, limit: error.limit, at: "/result" })
        : new InvalidRequest({ issues: Issue.prefix(error.issues, "/result") })
  })

/** The queue for workers that run elsewhere, one call at a time. Repeating the call that settled a lease succeeds. */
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
    /** Completes the job. */
    complete(lease: string, result?: Schema.Json): Effect.Effect<void, LeaseError | TooLarge>
    /** Fails the attempt. Its message is cleaned and cut, never refused. */
    fail(lease: string, failure: Lease.Failure): Effect.Effect<void, LeaseError>
    /** Puts the job off without using an attempt. */
    snooze(lease: string, delayMs: number): Effect.Effect<void, LeaseError>
  }
>()("pinwork/queue/Leases") {
  static readonly layer: Layer.Layer<Leases, never, SqlClient | PgClient> = Layer.effect(
    Leases,
    Effect.gen(function* () {
      const { settleIfLeased } = yield* Settler
      const renewer = yield* Renewer
      const renew = yield* Batcher.make({ run: (refs: ReadonlyArray<LeaseRef>) => renewer.renew(refs), concurrency: 1 })

      const settle = Effect.fnUntraced(function* (lease: string, settlement: Settlement) {
        if (!(yield* settleIfLeased(yield* refOf(lease), settlement))) return yield* new LeaseLost()
      })

      return Leases.of({
        acquire: yield* makeAcquire,
        heartbeat: Effect.fnUntraced(function* (lease) {
          const expiry = yield* renew(yield* refOf(lease))
          return expiry === undefined ? yield* new LeaseLost() : { expiresAt: DateTime.fromDateUnsafe(expiry) }
        }),
        complete: (lease, result) =>
          result === undefined
            ? settle(lease, { outcome: "complete" })
            : Effect.flatMap(resultText(result), (text) => settle(lease, { outcome: "complete", result: text })),
        fail: (lease, failure) =>
          Effect.flatMap(checkFailure(failure), ({ message, retry = true, delayMs }) =>
            settle(lease, failed(retry ? "retry" : "fail", message, delayMs))
          ),
        snooze: (lease, delayMs) => Effect.andThen(checkDelay(delayMs), settle(lease, { outcome: "snooze", delayMs }))
      })
    })
  ).pipe(Layer.provide([Settler.layer, Renewer.layer, PinnedConfigs.layer, Hints.layer]))
}
