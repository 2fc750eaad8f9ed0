/** Lists the workers that lease over HTTP. They hold no connection, so each poll is a sign of life. */
import type { WorkerInfo } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import type { SqlError } from "effect/sql/SqlError"
import { createHash } from "node:crypto"
import type { ClaimOptions } from "../claim/claim.ts"
import { type Identity, markSeen } from "./workerRows.ts"

/** A worker with a short lease would otherwise be lost between two polls, or cost a write at each. */
const leastLiveMs = 10_000

/** How many workers a process remembers having noted. Forgetting costs each one write. */
const remembered = 20_000

/** The same UUID for the same values, in every process. Version 8 is for those that are made one's own way. */
const uuidOf = (...values: ReadonlyArray<unknown>): string =>
  createHash("sha256")
    .update(JSON.stringify(values))
    .digest("hex")
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5")

/** A process is listed once for each queue and set of kinds that it asks for. */
export const identify = (
  { queue, app, jobs, configs, leaseMs }: ClaimOptions,
  self: WorkerInfo.Self | undefined
): Identity => {
  const { name = null, host = null, pid = null } = self ?? {}
  return {
    id: uuidOf(app, name, host, pid, queue, [...jobs], configs && [...configs]),
    process: self === undefined ? null : uuidOf(app, name, host, pid),
    remote: true,
    app: app ?? null,
    name,
    host,
    pid,
    queues: [queue],
    jobs,
    configs,
    leaseMs: Math.max(leaseMs, leastLiveMs)
  }
}

/** Makes `notice`, for a poll that comes, and `keepNoticing`, for one that waits. A worker costs a write three times in a lease. */
export const makePollers = Effect.map(ownSql, (sql) => {
  const dueAt = new Map<string, number>()

  const notice = Effect.fnUntraced(function* (worker: Identity): Effect.fn.Return<void, SqlError> {
    const [due, now] = [dueAt.get(worker.id), performance.now()]
    if (due !== undefined && now < due) return
    if (dueAt.size >= remembered) dueAt.clear()
    // Other polls need not wait for this write, unless it is the first: a claim must find its worker listed.
    if (due !== undefined) dueAt.set(worker.id, now + worker.leaseMs / 3)
    yield* markSeen(sql, worker)
    dueAt.set(worker.id, now + worker.leaseMs / 3)
  })

  const keepNoticing = (worker: Identity): Effect.Effect<never> =>
    Effect.forever(Effect.delay(Effect.ignore(notice(worker)), worker.leaseMs / 3))

  return { notice, keepNoticing }
})
