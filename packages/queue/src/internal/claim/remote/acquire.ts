/** Leases jobs to remote workers. */
import { type Catalog, InvalidRequest, Lease } from "@pinwork/domain"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as RcMap from "effect/RcMap"
import * as Result from "effect/Result"
import * as Semaphore from "effect/Semaphore"
import type { SqlError } from "effect/sql/SqlError"
import { idleMs } from "../claim.ts"
import { type LeaseRef, toToken } from "../../run/LeaseRef.ts"
import { parseKinds } from "./kinds.ts"
import { asJob } from "./leasedRows.ts"
import { PinnedConfigs } from "../PinnedConfigs.ts"
import { makeRemoteClaim, type Share, claimKey } from "./sharedClaim.ts"
import { Settler } from "../../settle/Settler.ts"
import { queueTopic } from "../../topics.ts"
import { identify, makePollers } from "../../workers/pollers.ts"
import type { Identity } from "../../workers/workerRows.ts"
import { makeSavedFields } from "../../workflows/overLeases.ts"
import { unpack } from "../unpack.ts"
import { released, type Settlement } from "../../settle/Settlement.ts"

const checkRequest = InvalidRequest.validate(Lease.Request)
const pollMs = 1000

type Attempt = Effect.Effect<ReadonlyArray<Lease.Lease>, SqlError>

/** `acquire`. */
export const makeAcquire = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints
  const pinnedConfigs = yield* PinnedConfigs
  const { settleIfLeased } = yield* Settler
  const pollers = yield* makePollers
  const claim = yield* makeRemoteClaim
  const savedFields = yield* makeSavedFields
  // Polls that want the same jobs queue up, and only the first asks the database.
  const gates = yield* RcMap.make({ lookup: (_key: string) => Semaphore.make(1) })

  const settleAll = (settlements: ReadonlyArray<readonly [LeaseRef, Settlement]>) =>
    Effect.forEach(settlements, ([ref, settlement]) => settleIfLeased(ref, settlement), { concurrency: "unbounded" })

  const giveBack = ({ jobs, lease }: Share) =>
    Effect.ignore(settleAll(jobs.map(({ appId, id }) => [{ appId, id, lease, remote: true }, released])))

  const wait = Effect.fnUntraced(function* (key: string, queue: string, attempt: Attempt, worker: Identity) {
    yield* Effect.forkScoped(pollers.keepNoticing(worker))
    yield* Effect.acquireRelease(
      Effect.tap(RcMap.get(gates, key), (gate) => gate.take(1)),
      (gate) => gate.release(1),
      { interruptible: true }
    )
    const hinted = Latch.makeUnsafe()
    yield* hints.listen(queueTopic(queue), () => hinted.openUnsafe())
    while (true) {
      hinted.closeUnsafe()
      const leases = yield* attempt
      if (leases.length > 0) return leases
      yield* Effect.timeoutOption(hinted.await, yield* idleMs(sql, queue, pollMs))
    }
  }, Effect.scoped)

  return Effect.fn("Leases.acquire")(function* (catalog: Catalog.Catalog, request: Lease.Request = {}) {
    const { queue, kinds, configKinds, max, leaseMs, waitMs } = { ...Lease.defaults, ...(yield* checkRequest(request)) }
    const jobs = yield* Effect.fromResult(parseKinds(catalog.jobs, kinds, "/kinds"))
    const configs = yield* Effect.fromResult(parseKinds(catalog.configs, configKinds, "/configKinds"))
    const wanted = { queue, app: request.app, jobs: jobs.known, configs: configs.known, leaseMs, remote: true }
    const worker = identify(wanted, request.worker)
    const claimOptions = { ...wanted, worker: worker.id }
    const readers = { payload: jobs.read, config: configs.read }

    const handOver = Effect.fnUntraced(function* ({ jobs: claimed, lease }: Share) {
      const pinned = yield* pinnedConfigs.of(claimed)
      const saved = yield* savedFields(claimed, lease)
      const leases: Array<Lease.Lease> = []
      const refused: Array<[LeaseRef, Settlement]> = []
      for (const row of claimed) {
        const { appId, id, kind, version, data, configId } = row
        const [ref, pin] = [{ appId, id, lease, remote: true }, pinned.get(configId)]
        const unpacked = unpack(readers, { payload: { kind, version, data }, configId }, pin)
        if (Result.isFailure(unpacked)) {
          refused.push([ref, unpacked.failure])
          continue
        }
        const { payload, config = null } = unpacked.success
        const [job, expiresAt] = [asJob(row, claimOptions, payload, pin), DateTime.fromDateUnsafe(row.expiresAt)]
        leases.push({
          lease: toToken(ref),
          expiresAt,
          job,
          config,
          ...(row.onCandidate && { onCandidate: true }),
          ...saved(id)
        })
      }
      yield* settleAll(refused)
      return leases
    })

    // The claim always runs to its end, so that a caller who has gone meanwhile gives its jobs straight back.
    const attempt: Attempt = Effect.uninterruptibleMask(
      Effect.fnUntraced(function* (restore) {
        while (true) {
          const share = yield* claim({ claimOptions, max, ready: pollers.notice(worker) })
          const leases = yield* Effect.onError(restore(handOver(share)), () => giveBack(share))
          // Jobs that were quarantined, or that went to others, say nothing about those behind them.
          if (leases.length > 0 || share.dry) return leases
        }
      })
    )

    const atOnce = yield* attempt
    if (atOnce.length > 0 || waitMs === 0) return atOnce
    return yield* Effect.timeoutOrElse(wait(claimKey(claimOptions), queue, attempt, worker), {
      duration: waitMs,
      orElse: () => Effect.succeed(atOnce)
    })
  })
})
