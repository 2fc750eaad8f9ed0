/**
 * The lease thread, which renews a worker's leases while a handler blocks its event loop. It stops when the process is
 * frozen or dies, as a lease should. It loads neither Effect nor the driver, and connects only when it is needed.
 */
import { open, type Session } from "@pinwork/postgres/internal/session"
import { writeSync } from "node:fs"
import { setTimeout as sleep } from "node:timers/promises"
import { parentPort } from "node:worker_threads"
import { lastRenewal, noteRenewal, now, type Report, type Request, type Watch } from "./messages.ts"

type Rows = ReadonlyArray<ReadonlyArray<string | null>>

const watches = new Map<string, Watch>()
const report = (message: Report): void => parentPort?.postMessage(message)

const namedJobs = 20

const describe = (rows: Rows): string => {
  const named = rows.slice(0, namedJobs).map(([id, kind]) => `${id} (${kind})`)
  return named.join(", ") + (rows.length > namedJobs ? ` and ${rows.length - namedJobs} more` : "")
}

/** An event loop that never comes back logs nothing, so this one line goes round the program's logger. */
const reportStuck = (rows: Rows): void => {
  const line = `Pinwork: the event loop is still blocked, and these jobs are about to time out: ${describe(rows)}\n`
  writeSync(2, line)
}

/** Renews the leases until the worker does so again, or is forgotten. Rejects if the database fails. */
const standIn = async ({ worker, id, leaseMs, settings, password, statement, renewedAt }: Watch): Promise<void> => {
  const limitMs = Math.max(leaseMs / 3, 2000)
  const { server }: Session = await open(settings, async () => password, AbortSignal.timeout(limitMs))
  let stuck = false
  try {
    for (let first = true; watches.has(worker); first = false) {
      const at = now()
      const timer = setTimeout(() => server.socket.destroy(), limitMs)
      const rows = await server.query(statement, [id]).finally(() => clearTimeout(timer))
      noteRenewal(renewedAt, at)
      // The worker has renewed since, so it was only slow.
      if (lastRenewal(renewedAt) > at) return
      if (first && rows.length > 0) report({ worker, jobs: describe(rows) })
      const timingOut = rows.filter(([, , timesOut]) => timesOut === "t")
      if (!first && !stuck && timingOut.length > 0) reportStuck(timingOut)
      stuck ||= !first && timingOut.length > 0

      await sleep(Math.max(0, at + leaseMs / 3 - now()))
      if (lastRenewal(renewedAt) > at) return
    }
  } finally {
    server.close()
  }
}

/** A worker renews three times in a lease, so when half of one has passed it is late. */
const watchOver = async (worker: string): Promise<void> => {
  for (let watch = watches.get(worker); watch !== undefined; watch = watches.get(worker)) {
    const { leaseMs, renewedAt } = watch
    const leftMs = lastRenewal(renewedAt) + leaseMs / 2 - now()
    // The worker's own heartbeat reports a database that fails.
    await (leftMs > 0 ? sleep(leftMs) : standIn(watch).catch(() => sleep(leaseMs / 6)))
  }
}

parentPort?.on("message", (request: Request) => {
  if ("forget" in request) return void watches.delete(request.forget)
  const isNew = !watches.has(request.worker)
  watches.set(request.worker, request)
  if (isNew) void watchOver(request.worker)
})
report("ready")
