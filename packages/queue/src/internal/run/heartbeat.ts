/** The loop that keeps a worker listed and its leases alive, and stops the handlers of those that are lost. */
import { Database } from "@pinwork/postgres"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import { failed } from "../settle/Settlement.ts"
import { cancelTopic } from "../topics.ts"
import { type Identity, markSeen } from "../workers/workerRows.ts"
import { type Attempts, leaseLost, stop } from "./Attempts.ts"
import type { Backstop } from "./blocked/Backstop.ts"
import { Renewer } from "./Renewer.ts"
import type { Share } from "./Share.ts"

// This is written if the lease turns out to hold after all.
const cutOff = failed("retry", "The worker lost touch with the database for the length of a lease", 0)

/** Beats three times in a lease, so that one or two may fail. */
export const heartbeat = Effect.fnUntraced(function* (
  worker: Identity,
  queues: ReadonlyArray<Attempts>,
  backstop: Backstop,
  share: Share
) {
  const sql = yield* ownSql
  const { renew } = yield* Renewer
  const hints = yield* Hints
  const cancelled = Latch.makeUnsafe()
  yield* hints.listen(cancelTopic, () => cancelled.openUnsafe())

  // Others may have these jobs by now, and running on would break their limits and their order.
  const stopUnrenewed = Effect.sync(() => {
    if (backstop.holds()) return
    for (const { unsettled } of queues)
      for (const attempt of unsettled) if (attempt.heldUntil < performance.now()) stop(attempt, cutOff)
  })
  // A renewal on a silent connection may take far longer than a lease to fail. The wait is in steps so that, after a
  // handler has blocked the event loop, an answer that came meanwhile is read first.
  const step = Effect.sleep(worker.leaseMs / 3)
  const whileUnanswered = Effect.forever(Effect.andThen(Effect.all([step, step, step]), stopUnrenewed))

  while (true) {
    yield* Effect.timeoutOption(cancelled.await, worker.leaseMs / 3)
    cancelled.closeUnsafe()
    const held = queues.flatMap(share.of)
    const renewed = backstop.renewing()
    if (held.length === 0) {
      renewed()
      // An idle worker needs no connection of its own, and its claims already report an outage.
      if (share.isHome) yield* Effect.ignore(Effect.timeout(markSeen(sql, worker), worker.leaseMs / 6))
      continue
    }

    const heldUntil = performance.now() + worker.leaseMs
    yield* renew(held, worker).pipe(
      Effect.raceFirst(whileUnanswered),
      Effect.tap(Effect.sync(renewed)),
      Effect.map((expiries) =>
        held.forEach((attempt, index) => {
          if (expiries[index] === undefined) stop(attempt, leaseLost)
          else attempt.heldUntil = heldUntil
        })
      ),
      Effect.catch((error) =>
        Effect.andThen(stopUnrenewed, Effect.logWarning(`Cannot renew leases: ${Database.explain(error)}`))
      )
    )
  }
})
