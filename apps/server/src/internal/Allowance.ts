import { Problem } from "@pinwork/api"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"

/** How much of one thing is in use, out of how much may be. It refuses where a semaphore would queue. */
export class Allowance {
  used = 0
  readonly #limit: number
  readonly #refusal: Problem<"overloaded">

  constructor(limit: number, what: string) {
    this.#limit = limit
    this.#refusal = new Problem("overloaded", {
      detail: `This server holds its limit of ${limit} ${what}. Nothing was done: retry shortly`
    })
  }

  /** Holds one unit while an effect runs. */
  during<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | Problem<"overloaded">, R> {
    return Effect.acquireUseRelease(this.#take(1), () => effect, this.#giveBack)
  }

  /** Holds an amount until the scope closes. */
  hold(amount: number): Effect.Effect<void, Problem<"overloaded">, Scope.Scope> {
    return Effect.asVoid(Effect.acquireRelease(this.#take(amount), this.#giveBack))
  }

  /** Lends the caller's unit to others while an effect runs. */
  without<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.acquireUseRelease(
      this.#giveBack(1),
      () => effect,
      () => this.#giveBack(-1)
    )
  }

  #take(amount: number): Effect.Effect<number, Problem<"overloaded">> {
    return Effect.suspend(() => {
      if (this.used + amount > this.#limit) return Effect.fail(this.#refusal)
      this.used += amount
      return Effect.succeed(amount)
    })
  }

  readonly #giveBack = (amount: number): Effect.Effect<void> => Effect.sync(() => void (this.used -= amount))
}
