/** Starts a worker's loops for one queue, and winds them down in order. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { ClaimOptions } from "../claim/claim.ts"
import { inRealTime } from "../realTime.ts"
import { released } from "../settle/Settlement.ts"
import { Attempts, stop } from "./Attempts.ts"
import { makeClaimLoop } from "../claim/claimLoop.ts"
import { heartbeat } from "./heartbeat.ts"
import { makeStart, type Work } from "./start.ts"
import type { Resolved } from "./settings.ts"

/** When set, a worker runs what is due while it starts, adds the count here, and then does no more. */
export const UntilIdle: Context.Reference<{ attempts: number } | undefined> = Context.Reference<
  { attempts: number } | undefined
>("pinwork/queue/Worker/UntilIdle", { defaultValue: () => undefined })

/** How long interrupted handlers get for their finalizers and their outcomes. After that their leases run out. */
const releaseTimeout = "5 seconds"

const drain = Effect.fnUntraced(function* (attempts: Attempts, shutdownMs: number) {
  yield* Effect.timeoutOption(attempts.isEmpty.await, shutdownMs)
  for (const attempt of attempts.unsettled) stop(attempt, released)
  yield* Effect.timeoutOption(attempts.isEmpty.await, releaseTimeout)
  const { size } = attempts.unsettled
  if (size > 0)
    yield* Effect.logWarning(`Stopping with ${size} jobs unsettled: they run again when their leases expire`)
})

/** Works a queue until the scope closes. Then it stops claiming, drains, and last of all stops renewing. */
export const workQueue = Effect.fnUntraced(function* <P, C, R>(
  work: Work<P, C, R>,
  claimOptions: ClaimOptions,
  settings: Resolved
) {
  const attempts = new Attempts(settings.concurrency)
  const start = yield* makeStart(work, claimOptions.queue, attempts)
  const claims = yield* makeClaimLoop(claimOptions, attempts, start)
  const inBackground = <A, E, R>(loop: Effect.Effect<A, E, R>) =>
    loop.pipe(Effect.scoped, Effect.withTracerEnabled(false), inRealTime, Effect.forkScoped)

  yield* inBackground(heartbeat(attempts, settings.leaseMs))
  yield* Effect.addFinalizer(() => inRealTime(drain(attempts, settings.shutdownMs)))

  const tally = yield* UntilIdle
  if (tally === undefined) return void (yield* inBackground(claims.forever(settings.pollMs)))
  while (true) {
    const wasEmpty = attempts.isEmpty.isOpen()
    const count = yield* Effect.orDie(claims.claim())
    tally.attempts += count
    if (count === 0 && wasEmpty) return
    if (count === 0) yield* attempts.isEmpty.await
  }
})
