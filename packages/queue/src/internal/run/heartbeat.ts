/** The loop that keeps a worker's leases alive, and stops the handlers of those that are lost. */
import { Database } from "@pinwork/postgres"
import { Hints } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import { Renewer } from "./Renewer.ts"
import { cancelTopic } from "../topics.ts"
import { failed } from "../settle/Settlement.ts"
import { type Attempts, stop } from "./Attempts.ts"

// The fence refuses this one. The other is written if the lease turns out to hold after all.
const lost = failed("retry", "Stopped, since the job was cancelled or its lease had expired")
const cutOff = failed("retry", "The worker lost touch with the database for the length of a lease", 0)

/** Beats three times in a lease, so that one or two may fail. */
export const heartbeat = Effect.fnUntraced(function* (attempts: Attempts, leaseMs: number) {
  const { renew } = yield* Renewer
  const hints = yield* Hints
  const intervalMs = leaseMs / 3
  const cancelled = Latch.makeUnsafe()
  yield* hints.listen(cancelTopic, () => cancelled.openUnsafe())

  while (true) {
    yield* Effect.timeoutOption(cancelled.await, intervalMs)
    cancelled.closeUnsafe()
    const held = [...attempts.unsettled]
    if (held.length === 0) continue

    const heldUntil = performance.now() + leaseMs
    yield* renew(held).pipe(
      Effect.map((expiries) =>
        held.forEach((attempt, index) => {
          if (expiries[index] === undefined) stop(attempt, lost)
          else attempt.heldUntil = heldUntil
        })
      ),
      Effect.catch((error) =>
        Effect.suspend(() => {
          // Others may have these jobs by now, and running on would break their limits and their order.
          for (const attempt of held) if (attempt.heldUntil < performance.now()) stop(attempt, cutOff)
          return Effect.logWarning(`Cannot renew leases: ${Database.explain(error)}`)
        })
      )
    )
  }
})
