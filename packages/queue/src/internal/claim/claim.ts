/** Takes jobs, and waits when there are none. */
import type { Sum } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"

/** The newest version that a worker reads of each kind that it knows. */
export type Known = ReadonlyMap<string, number>

/** Every kind and version of a sum. */
export const allOf = (sum: Sum.Any): Known => new Map(sum.variants.map(({ kind, latest }) => [kind, latest]))

/** What a worker takes, and how it leases it. */
export interface ClaimOptions {
  readonly queue: string
  readonly jobs: Known
  /** Undefined takes a job whatever its config. */
  readonly configs: Known | undefined
  readonly leaseMs: number
  readonly remote: boolean
  /** The id under which the worker is in `pinwork.seen_workers`. */
  readonly worker?: string | undefined
  /** The one application whose jobs it takes. */
  readonly app?: string | undefined
}

/** The last job that a worker took, from which its next claim may read on. */
export interface Bookmark {
  readonly priority: number
  readonly runAt: Date
  readonly id: string
}

/** The order of the queue. Sorting a claim here costs less than in its statement. */
export const inQueueOrder = (a: Bookmark, b: Bookmark): number =>
  b.priority - a.priority ||
  a.runAt.getTime() - b.runAt.getTime() ||
  a.id.length - b.id.length ||
  (a.id < b.id ? -1 : 1)

/** Makes the call to `pinwork.lease_jobs`, to select from. Without a bookmark it sweeps the queue. */
export const claimOf = (
  sql: SqlClient,
  { queue, jobs, configs, leaseMs, remote, worker, app }: ClaimOptions
): ((max: number, lease: string, from?: Bookmark) => Fragment) => {
  const kinds = [...jobs].flatMap(([kind, latest]) => Array.from({ length: latest }, () => kind))
  const versions = [...jobs].flatMap(([, latest]) => Array.from({ length: latest }, (_, index) => index + 1))
  const known = configs === undefined ? null : JSON.stringify(Object.fromEntries(configs))
  // No application has the id 0, so one that is gone gives no jobs, and not everyone's.
  const appId = app === undefined ? null : sql`coalesce((SELECT id FROM pinwork.applications WHERE name = ${app}), 0)`
  // The function returns the table's rows. Naming the table makes a claim wait for a migration before it is planned,
  // and not afterwards, when its rows would no longer fit.
  return (max, lease, from) => sql`(
    WITH locked AS (SELECT FROM pinwork.jobs)
    SELECT * FROM pinwork.lease_jobs(
      ${queue}, ${kinds}, ${versions}, ${known}, ${max}, ${lease}, ${leaseMs}, ${remote},
      ${from?.priority ?? null}, ${from?.runAt ?? null}, ${from?.id ?? null}, ${worker ?? null}, NULL, ${appId}
    )
  ) leased`
}

const decodeDue = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ ms: Schema.NullOr(Schema.Number) })]))

/** A job can be overdue and yet not claimable, when someone else has it locked. */
const shortestWaitMs = 10

/** How long a worker that found nothing should wait, if no hint comes first. */
export const idleMs = (sql: SqlClient, queue: string, pollMs: number): Effect.Effect<number, SqlError> =>
  Effect.map(sql`SELECT pinwork.next_due_ms(${queue}) AS ms`, (rows) =>
    Math.min(pollMs, Math.max(shortestWaitMs, Math.ceil(decodeDue(rows)[0].ms ?? pollMs)))
  )
