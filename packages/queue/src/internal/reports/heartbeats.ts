/** Renews remote workers' leases, and keeps what they report. */
import { type InvalidRequest, type Lease, LeaseLost } from "@pinwork/domain"
import { Pace, withSuccesses } from "@pinwork/domain/internal"
import { Batcher } from "@pinwork/postgres/internal"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import type { SqlError } from "effect/sql/SqlError"
import { type LeaseRef, refOf } from "../run/LeaseRef.ts"
import { Renewer } from "../run/Renewer.ts"
import { hasNews, makeWriteReport, type Report, reportOf } from "./write.ts"

/** What became of one heartbeat of a batch. */
export type Renewed = Result.Result<{ readonly expiresAt: DateTime.Utc }, LeaseLost | InvalidRequest>

const check = (item: Lease.Heartbeat) => Result.flatMap(refOf(item.lease), (ref) => reportOf(ref, item))

const answer = (expiry: Date | undefined): Renewed =>
  expiry === undefined ? Result.fail(new LeaseLost()) : Result.succeed({ expiresAt: DateTime.fromDateUnsafe(expiry) })

/** Makes `heartbeatMany`. */
export const makeHeartbeatMany = Effect.gen(function* () {
  const renewer = yield* Renewer
  const renew = yield* Batcher.make({ run: (refs: ReadonlyArray<LeaseRef>) => renewer.renew(refs), concurrency: 1 })
  const write = yield* makeWriteReport

  // Renewing comes first, since it has a connection of its own and a report may have to wait for one.
  const beat = Effect.fnUntraced(function* (reports: ReadonlyArray<Report>) {
    const expiries = yield* renew.all(reports.map(({ ref }) => ref))
    yield* write.all(reports.filter((report, at) => expiries[at] !== undefined && hasNews(report)))
    return expiries.map(answer)
  })

  return (items: ReadonlyArray<Lease.Heartbeat>): Effect.Effect<ReadonlyArray<Renewed>, SqlError> =>
    Effect.flatMap(Pace.map(items, check), (checked) => withSuccesses(checked, beat))
})
