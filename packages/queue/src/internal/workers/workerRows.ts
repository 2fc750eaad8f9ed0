/** Writes who is working. */
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Statement } from "effect/sql/Statement"
import type { Known } from "../claim/claim.ts"

/** What a worker says about itself. */
export interface Identity {
  readonly id: string
  /** The same for workers that a crash would take together. Without it, suspects are not kept apart. */
  readonly process: string | null
  /** Only a worker over HTTP gives these: that it is one, its name, and the one application that it works for. */
  readonly remote?: boolean
  readonly name?: string | null
  readonly app?: string | null
  readonly host: string | null
  readonly pid: number | null
  readonly queues: ReadonlyArray<string>
  readonly jobs: Known
  /** Undefined takes a job whatever its config. */
  readonly configs: Known | undefined
  /** How long it counts as live after it was last seen. */
  readonly leaseMs: number
}

const toJson = (known: Known): string => JSON.stringify(Object.fromEntries(known))

/** Notes that a worker is alive, and adds it to the list if it is not there. */
export const markSeen = (sql: SqlClient, { jobs, configs, ...worker }: Identity): Statement<object> => sql`
  INSERT INTO pinwork.seen_workers (id, process, remote, name, app, host, pid, queues, kinds, config_kinds, lease_ms)
  VALUES (${worker.id}, ${worker.process}, ${worker.remote ?? false}, ${worker.name ?? null}, ${worker.app ?? null},
          ${worker.host}, ${worker.pid}, ${worker.queues}::text[], ${toJson(jobs)},
          ${configs === undefined ? null : toJson(configs)}, ${worker.leaseMs})
  ON CONFLICT (id) DO UPDATE SET last_seen_at = excluded.last_seen_at, stopped_at = NULL, lease_ms = excluded.lease_ms`

/** Takes a worker off the list of those that are live. */
export const markStopped = (sql: SqlClient, id: string): Statement<object> =>
  sql`UPDATE pinwork.seen_workers SET stopped_at = now() WHERE id = ${id}`

/**
 * Forgets the workers that have been gone for as long as failed jobs are kept by default. Clients choose their names, so
 * it also keeps only the latest of each application, and of those that serve all. A live one adds itself again.
 */
export const pruneWorkers: Effect.Effect<unknown, SqlError, SqlClient> = Effect.flatMap(
  ownSql,
  (sql) => sql`
    DELETE FROM pinwork.seen_workers WHERE id = ANY (ARRAY(
      SELECT id FROM pinwork.seen_workers WHERE id IN (
        SELECT id FROM (
          SELECT id, last_seen_at, row_number() OVER (PARTITION BY app, remote ORDER BY last_seen_at DESC) AS place
          FROM pinwork.seen_workers
        ) ranked
        WHERE place > 10000 OR last_seen_at < now() - interval '30 days'
      ) FOR UPDATE SKIP LOCKED
    ))`
)
