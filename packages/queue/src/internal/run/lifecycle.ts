/** Starts a worker's loops, and winds them down in order. */
import { inRealTime, ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import type { SqlError } from "effect/sql/SqlError"
import { randomUUID } from "node:crypto"
import { hostname } from "node:os"
import type { ClaimOptions } from "../claim/claim.ts"
import { makeClaimLoop } from "../claim/claimLoop.ts"
import { released } from "../settle/Settlement.ts"
import { warnWithoutMaintenance } from "../upkeep/presence.ts"
import { type Identity, markSeen, markStopped } from "../workers/workerRows.ts"
import { Attempts, stop } from "./Attempts.ts"
import * as Backstop from "./blocked/Backstop.ts"
import { heartbeat } from "./heartbeat.ts"
import type { Resolved } from "./settings.ts"
import type { Share } from "./Share.ts"
import { makeStart, type Work } from "./start.ts"

/** When set, a worker runs what is due while it starts, adds the count here, and then does no more. */
export const UntilIdle: Context.Reference<{ attempts: number } | undefined> = Context.Reference<
  { attempts: number } | undefined
>("pinwork/queue/Worker/UntilIdle", { defaultValue: () => undefined })

/** A crash takes all the workers in this process together. */
const processId = randomUUID()

/** How long interrupted handlers get for their finalizers and their outcomes. After that their leases run out. */
const releaseTimeout = "5 seconds"

const inBackground = <A, E, R>(loop: Effect.Effect<A, E, R>) =>
  loop.pipe(Effect.scoped, Effect.withTracerEnabled(false), inRealTime, Effect.forkScoped, Effect.asVoid)

const drain = Effect.fnUntraced(function* (
  { queue, worker }: ClaimOptions,
  attempts: Attempts,
  share: Share,
  shutdownMs: number,
  exit: Exit.Exit<unknown, unknown>
) {
  const sql = yield* ownSql
  yield* Effect.timeoutOption(attempts.isEmpty.await, shutdownMs)
  // A job that is left when the program dies may be the cause. Given back at no cost, it could kill workers for ever.
  if (Exit.hasDies(exit) && share.of(attempts).length > 0)
    yield* sql`SELECT FROM pinwork.abandon_jobs(${worker}, ${queue})`.pipe(
      Effect.timeout(releaseTimeout),
      Effect.ignore
    )
  for (const attempt of share.of(attempts)) stop(attempt, released)
  yield* Effect.timeoutOption(attempts.isEmpty.await, releaseTimeout)
  const size = share.of(attempts).length
  if (size > 0)
    yield* Effect.logWarning(`Stopping with ${size} jobs unsettled: they run again when their leases expire`)
})

/** Works one queue, once `ready` has succeeded, until the scope closes. Then it stops claiming, and drains. */
const workQueue = Effect.fnUntraced(function* <P, C, R>(
  work: Work<P, C, R>,
  claimOptions: ClaimOptions,
  attempts: Attempts,
  share: Share,
  { pollMs, shutdownMs, keepLogs }: Resolved,
  ready: Effect.Effect<number, SqlError>
) {
  const start = yield* makeStart(work, claimOptions.queue, attempts, keepLogs)
  const claims = yield* makeClaimLoop(claimOptions, attempts, start, ready)
  yield* Effect.addFinalizer((exit) => inRealTime(drain(claimOptions, attempts, share, shutdownMs, exit)))

  const tally = yield* UntilIdle
  if (tally === undefined) return yield* inBackground(claims.forever(pollMs, share.idleFactor))
  while (true) {
    const wasEmpty = attempts.isEmpty.isOpen()
    const count = yield* Effect.orDie(claims.claim())
    tally.attempts += count
    if (count === 0 && wasEmpty) return
    if (count === 0) yield* attempts.isEmpty.await
  }
})

/** Makes a worker, and gives what runs its share until the scope closes: that drains first, and last of all stops renewing. */
export const makeWorker = <P, C, R>(
  work: Work<P, C, R>,
  known: Pick<ClaimOptions, "jobs" | "configs">,
  settings: Resolved
) => {
  const { queues, leaseMs, concurrency } = settings
  const id = randomUUID()
  const worker: Identity = { ...known, id, process: processId, host: hostname(), pid: process.pid, queues, leaseMs }
  const attemptsIn = new Map(queues.map((queue) => [queue, new Attempts(concurrency)]))

  return Effect.fnUntraced(function* (share: Share) {
    const sql = yield* ownSql
    yield* Effect.addFinalizer(() => markStopped(sql, id).pipe(Effect.timeout("1 second"), Effect.ignore, inRealTime))
    const backstop = yield* Backstop.make(id, leaseMs)
    yield* inBackground(heartbeat(worker, [...attemptsIn.values()], backstop, share))
    if (share.isHome && (yield* UntilIdle) === undefined) yield* inBackground(warnWithoutMaintenance)

    // A claim can keep suspects apart only for a worker that is listed. In an added partition an idle worker has no
    // heartbeat, so its claims keep it listed there, where canaries look for who can read their candidates.
    const listedMs = share.isHome ? Infinity : leaseMs / 3
    const ready = markSeen(sql, worker).pipe(Effect.andThen(backstop.ready), Effect.as(listedMs))

    // The queues wind down side by side, so that none goes on claiming while another drains.
    const together = yield* Scope.fork(yield* Effect.scope, "parallel")
    for (const [queue, attempts] of attemptsIn) {
      const claimOptions = { ...known, queue, leaseMs, remote: false, worker: id }
      yield* Scope.provide(workQueue(work, claimOptions, attempts, share, settings, ready), yield* Scope.fork(together))
    }
  })
}
