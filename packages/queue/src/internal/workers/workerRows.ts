/** Writes who is working. */
import type { SqlClient } from "effect/sql/SqlClient"
import type { Statement } from "effect/sql/Statement"
import type { Known } from "../claim/claim.ts"

/** What a worker says about itself. */
export interface Identity {
  readonly id: string
  /** The same for workers that a crash would take together. Without it, suspects are not kept apart. */
  readonly process: string | null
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
  INSERT INTO pinwork.workers (id, process, host, pid, queues, kinds, config_kinds, lease_ms)
  VALUES (${worker.id}, ${worker.process}, ${worker.host}, ${worker.pid}, ${worker.queues}::text[], ${toJson(jobs)},
          ${configs === undefined ? null : toJson(configs)}, ${worker.leaseMs})
  ON CONFLICT (id) DO UPDATE SET last_seen_at = now(), stopped_at = NULL`

/** Takes a worker off the list of those that are live. */
export const markStopped = (sql: SqlClient, id: string): Statement<object> =>
  sql`UPDATE pinwork.workers SET stopped_at = now() WHERE id = ${id}`
