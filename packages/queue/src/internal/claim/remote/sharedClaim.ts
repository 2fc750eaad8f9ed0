/** Lets remote workers that ask for the same jobs at the same moment share one claim. */
import { Limits } from "@pinwork/domain"
import { Footprint, Pace } from "@pinwork/domain/internal"
import { Batcher, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlError } from "effect/sql/SqlError"
import { randomUUID } from "node:crypto"
import { type ClaimOptions, claimOf, inQueueOrder } from "../claim.ts"
import { decodeLeased, type Leased, leasedColumns } from "./leasedRows.ts"

const heavyBytes = 4 * 1024 * 1024

/** One worker's request for jobs. */
export interface Asked {
  readonly claimOptions: ClaimOptions
  readonly max: number
  /** Comes before the claim. It is the same for all who share one, so only the first's is run. */
  readonly ready: Effect.Effect<void, SqlError>
}

/** One worker's part of a claim. */
export interface Share {
  readonly lease: string
  readonly jobs: ReadonlyArray<Leased>
  /** The claim found nothing for anyone. An empty share alone may mean only that the claim was full. */
  readonly dry: boolean
}

/** The same for any two sets of options that take the same jobs. */
export const claimKey = ({ queue, app, jobs, configs }: ClaimOptions): string =>
  JSON.stringify([queue, app, [...jobs], configs && [...configs]])

/** Makes the function that claims. Those who asked first get the most urgent jobs. */
export const makeRemoteClaim = Effect.gen(function* () {
  const sql = yield* ownSql

  const run = Effect.fnUntraced(function* (requests: readonly [Asked, ...Array<Asked>], execute: Batcher.Execute) {
    yield* requests[0].ready
    const lease = randomUUID()
    const wanted = requests.reduce((sum, { max }) => sum + max, 0)
    const call = claimOf(sql, requests[0].claimOptions)(Math.min(wanted, Limits.leaseItems), lease)
    const claimed = decodeLeased(yield* execute(sql`SELECT ${leasedColumns(sql)} FROM ${call}`))
    // Its callers go on to decode and send these at once, which must not follow straight after another such claim.
    if (Footprint.of(claimed.map(({ data }) => data)) > heavyBytes) yield* Pace.giveWay
    const left = claimed.toSorted(inQueueOrder)
    return requests.map(({ max }): Share => ({ lease, jobs: left.splice(0, max), dry: claimed.length === 0 }))
  })

  return yield* Batcher.make({
    run,
    // A claim is made in one worker's name. Those that give none have one id, and so still share.
    groupBy: ({ claimOptions }) => `${claimOptions.worker} ${claimOptions.leaseMs} ${claimKey(claimOptions)}`
  })
})
