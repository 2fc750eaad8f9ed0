/** Shares the event loop, which the whole process has only one of, between long work and everything else. */
import * as Effect from "effect/Effect"
import * as Semaphore from "effect/Semaphore"

const sliceMs = 20

// A new connection takes a few turns of the loop to be accepted, read and answered.
const turns = 4

const line = Semaphore.makeUnsafe(1)
let spentMs = 0

/** Lets whatever is waiting run first. Callers go on one at a time, so their next steps never add up to one long stall. */
export const giveWay: Effect.Effect<void> = Effect.replicateEffect(Effect.yieldNow, turns, { discard: true }).pipe(
  Effect.andThen(Effect.sync(() => void (spentMs = 0))),
  line.withPermits(1)
)

const timed = <A>(work: () => A): A => {
  const startedAt = performance.now()
  const value = work()
  spentMs += performance.now() - startedAt
  return value
}

/** Runs a step that may be long. It gives way first if such steps have held the loop for a while. */
export const run = <A>(work: () => A): Effect.Effect<A> =>
  Effect.suspend(() => (spentMs < sliceMs ? Effect.succeed(timed(work)) : Effect.map(giveWay, () => timed(work))))

/** Maps items in order, giving way between them as `run` does. */
export const map = Effect.fnUntraced(function* <A, B>(
  items: Iterable<A>,
  work: (item: A, index: number) => B
): Effect.fn.Return<Array<B>> {
  const results: Array<B> = []
  let startedAt = performance.now()
  for (const item of items) {
    if (spentMs >= sliceMs) {
      yield* giveWay
      startedAt = performance.now()
    }
    results.push(work(item, results.length))
    const now = performance.now()
    spentMs += now - startedAt
    startedAt = now
  }
  return results
})
