/** Keeps a worker's leases while a handler blocks the event loop, through one thread for the whole process. */
import { PgClient } from "@effect/sql-pg/PgClient"
import { Connector, inRealTime, SchemaName } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as Schedule from "effect/Schedule"
import type * as Scope from "effect/Scope"
import { Worker } from "node:worker_threads"
import { lastRenewal, noteRenewal, now, type Report, type Request } from "./messages.ts"
import { threadScript } from "./threadScript.ts"

/** A worker's side of the lease thread. */
export interface Backstop {
  /** Waits until a handler may block. */
  readonly ready: Effect.Effect<void>
  /** Call it as a renewal starts, and what it gives when that has succeeded. */
  renewing(): () => void
  /** Whether the worker's leases have been renewed, by either side, within the length of one. */
  holds(): boolean
}

/** How each worker in this process logs a warning. */
const warners = new Map<string, (warning: string) => void>()
const started = Latch.makeUnsafe()
let thread: Worker | undefined

const onReport = (report: Report): void => {
  if (report === "ready") return void started.openUnsafe()
  warners.get(report.worker)?.(
    "A handler has blocked the event loop, it seems: the worker missed a heartbeat, and another thread renewed its " +
      `leases. These jobs were running: ${report.jobs}`
  )
}

const onFailure = (error: unknown): void => {
  thread = undefined
  started.openUnsafe()
  for (const warn of warners.values()) warn(`A handler that blocks the event loop may lose its lease: ${String(error)}`)
}

const send = (request: Request): void => {
  try {
    // The program's flags and variables could load its whole tooling a second time.
    thread ??= new Worker(threadScript, { eval: true, execArgv: [], env: {}, name: "pinwork leases" })
      .on("message", onReport)
      .on("error", onFailure)
    thread.unref()
    thread.postMessage(request, [])
  } catch (error) {
    onFailure(error)
  }
}

/** Half of a lease this long outlasts the thread's start, so such a worker need not wait for it. */
const longLeaseMs = 10_000

/** Has the thread watch a worker until the scope closes. It can do so only for a client of `Database.layer`. */
export const make = Effect.fnUntraced(function* (
  id: string,
  leaseMs: number
): Effect.fn.Return<Backstop, never, PgClient | Scope.Scope> {
  const sql = yield* PgClient
  const worker = `${id} ${SchemaName.of(sql)}`
  const connector = Connector.of(sql.config)?.pool
  const renewedAt = new BigInt64Array(new SharedArrayBuffer(8))
  const watched = Latch.makeUnsafe(connector === undefined)
  noteRenewal(renewedAt, now())

  if (connector !== undefined) {
    const fork = Effect.runForkWith(yield* Effect.context())
    const statement = SchemaName.rewrite("SELECT * FROM pinwork.keep_blocked_worker($1)", SchemaName.of(sql))
    const watch = (password?: string) =>
      send({ worker, id, leaseMs, settings: connector.settings, password, statement, renewedAt })

    warners.set(worker, (warning) => void fork(Effect.logWarning(warning)))
    yield* Effect.addFinalizer(() => Effect.sync(() => (warners.delete(worker), send({ forget: worker }))))
    // A blocked event loop cannot be asked for a password, so the thread is kept supplied with a recent one.
    yield* Effect.tryPromise(connector.password).pipe(
      Effect.map(watch),
      Effect.tap(watched.open),
      Effect.ignore,
      Effect.repeat(Schedule.spaced(Math.min(leaseMs, 60_000))),
      inRealTime,
      Effect.forkScoped
    )
  }

  return {
    ready:
      connector !== undefined && leaseMs < longLeaseMs ? Effect.andThen(watched.await, started.await) : watched.await,
    renewing: () => {
      const at = now()
      return () => noteRenewal(renewedAt, at)
    },
    holds: () => now() < lastRenewal(renewedAt) + leaseMs
  }
})
