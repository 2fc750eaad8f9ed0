import * as Cause from "effect/Cause"
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Latch from "effect/Latch"
import * as Stream from "effect/Stream"
import { Closed } from "../errors.ts"
import { toPlain, toPlainError } from "./convert.ts"

/** A fiber's end, as a promise. One that was interrupted rejects with what `whenInterrupted` gives. */
export const toPromise = <A>(fiber: Fiber.Fiber<A, unknown>, whenInterrupted: () => unknown): Promise<A> =>
  new Promise((resolve, reject) =>
    fiber.addObserver((exit) => {
      if (Exit.isSuccess(exit)) resolve(exit.value)
      else reject(Cause.hasInterruptsOnly(exit.cause) ? whenInterrupted() : toPlainError(Cause.squash(exit.cause)))
    })
  )

/** Runs effects as promises and streams as async iterables, in one context, until it is closed. */
export class Calls<R> {
  readonly context: Context.Context<R>
  /** Converts a service's answer. */
  readonly toPlain: (value: unknown) => unknown = toPlain((stream) => this.#iterate(stream))

  readonly #fork: <A>(effect: Effect.Effect<A, unknown, R>) => Fiber.Fiber<A, unknown>
  readonly #running = new Set<Fiber.Fiber<unknown, unknown>>()
  readonly #closed = Latch.makeUnsafe()

  constructor(context: Context.Context<R>) {
    this.context = context
    this.#fork = Effect.runForkWith(context)
  }

  /** Runs an effect that closing waits for. */
  run<A>(effect: Effect.Effect<A, unknown, R>): Promise<A> {
    if (this.#closed.isOpen()) return Promise.reject(new Closed())
    const fiber = this.#fork(effect)
    this.#running.add(fiber)
    fiber.addObserver(() => this.#running.delete(fiber))
    return toPromise(fiber, () => new Closed())
  }

  /** Runs an effect that closing cuts short. */
  wait<A>(effect: Effect.Effect<A, unknown, R>): Promise<A> {
    return this.run(Effect.raceFirst(effect, Effect.andThen(this.#closed.await, Effect.interrupt)))
  }

  /** Refuses new calls, ends waits and streams, and lets the other calls finish. */
  readonly close: Effect.Effect<void> = Effect.suspend(() => {
    this.#closed.openUnsafe()
    return Effect.asVoid(Fiber.awaitAll([...this.#running]))
  })

  #iterate(stream: Stream.Stream<unknown, unknown>): AsyncIterable<unknown> {
    const untilClosed = Stream.suspend(() =>
      this.#closed.isOpen() ? Stream.fail(new Closed()) : Stream.interruptWhen(stream, this.#closed.await)
    )
    return untilClosed.pipe(
      Stream.map(this.toPlain),
      Stream.mapError(toPlainError),
      Stream.toAsyncIterableWith(this.context)
    )
  }
}
