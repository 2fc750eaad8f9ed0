/** Remembers when each partition is next worth asking for one sort of job, for all the polls that want that sort. */
import { Hints } from "@pinwork/postgres/internal"
import { queueTopic } from "@pinwork/queue/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import type * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import type { Partition, Router } from "../Router.ts"

/** What is known of one partition. A new object stands for each hint, so a claim can tell that one came meanwhile. */
type Outlook = { readonly dueAt: number }

/** A lookout. Times are by `performance.now()`. */
export interface Lookout {
  /** Polls that wait queue up here, and only the first asks the database. */
  readonly gate: Semaphore.Semaphore
  isDue(partition: Partition): boolean
  /** Call it before a claim. If that finds nothing, call what it gives with how long to leave the partition alone. */
  asking(partition: Partition): (idleMs: number) => void
  /** Waits until some partition is due. */
  readonly untilDue: Effect.Effect<void>
}

/** Makes a lookout for a queue, which listens for hints until the scope closes. */
export const make = Effect.fnUntraced(function* (
  router: Router["Service"],
  queue: string
): Effect.fn.Return<Lookout, never, Scope.Scope> {
  const outlooks = new Map<Partition, Outlook>()
  const hinted = Latch.makeUnsafe()
  const dueAt = (partition: Partition): number => outlooks.get(partition)?.dueAt ?? 0

  const listen = Effect.fnUntraced(function* (partition: Partition) {
    const hints = Context.get(yield* partition.build(Hints.layer), Hints)
    yield* hints.listen(queueTopic(queue), () => {
      outlooks.set(partition, { dueAt: 0 })
      hinted.openUnsafe()
    })
    hinted.openUnsafe()
  })
  yield* listen(router.home)
  yield* router.inEachAdded(listen)

  return {
    gate: Semaphore.makeUnsafe(1),
    isDue: (partition) => dueAt(partition) <= performance.now(),
    asking: (partition) => {
      const before = outlooks.get(partition)
      return (idleMs) => {
        if (outlooks.get(partition) !== before) return
        outlooks.set(partition, { dueAt: performance.now() + idleMs })
        // The poll that is waiting may have to wake sooner.
        hinted.openUnsafe()
      }
    },
    untilDue: Effect.suspend(() => {
      hinted.closeUnsafe()
      const waitMs = Math.min(...router.known().map(dueAt)) - performance.now()
      return waitMs <= 0 ? Effect.void : Effect.asVoid(Effect.timeoutOption(hinted.await, Math.ceil(waitMs)))
    })
  }
})
