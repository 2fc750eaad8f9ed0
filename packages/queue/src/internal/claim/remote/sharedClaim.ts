/** Lets remote workers that ask for the same jobs at the same moment share one claim. */
import { Limits } from "@pinwork/domain"
import { Footprint, Pace } from "@pinwork/domain/internal"
import { Batcher, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import { randomUUID } from "node:crypto"
import { type ClaimOptions, claimOf } from "../claim.ts"
import { compiledDecoder } from "../../compiled.ts"
import { columns, JobRow } from "../../read/jobRows.ts"

const Claimed = Schema.Struct({
  ...JobRow.fields,
  appId: Schema.Int,
  configId: Schema.NullOr(Schema.String),
  expiresAt: Schema.DateTimeUtcFromDate,
  workflowWeight: Schema.NullOr(Schema.Number)
})

const heavyBytes = 4 * 1024 * 1024

const decode = compiledDecoder(Schema.Array(Claimed))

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
  readonly jobs: ReadonlyArray<typeof Claimed.Type>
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
    const claimed = decode(
      yield* execute(sql`
        SELECT ${columns(sql)}, j.app_id AS "appId", j.config_id::text AS "configId", j.lease_expires_at AS "expiresAt",
               CASE WHEN j.workflow THEN j.weight END AS "workflowWeight"
        FROM (
          SELECT *, 'running' AS state, NULL::timestamptz AS finished_at, NULL::jsonb AS result, 0 AS waiting_for
          FROM ${claimOf(sql, requests[0].claimOptions)(Math.min(wanted, Limits.leaseItems), lease)}
        ) j
        ORDER BY j.priority DESC, j.run_at, j.id`)
    )
    // Its callers go on to decode and send these at once, which must not follow straight after another such claim.
    if (Footprint.of(claimed.map(({ payload }) => payload)) > heavyBytes) yield* Pace.giveWay
    const left = [...claimed]
    return requests.map(({ max }): Share => ({ lease, jobs: left.splice(0, max), dry: claimed.length === 0 }))
  })

  return yield* Batcher.make({
    run,
    // A claim is made in one worker's name. Those that give none have one id, and so still share.
    groupBy: ({ claimOptions }) => `${claimOptions.worker} ${claimOptions.leaseMs} ${claimKey(claimOptions)}`
  })
})
