import type { Problem } from "@pinwork/api"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { getHeapStatistics } from "node:v8"
import { Allowance } from "./Allowance.ts"

/** A request that takes more of the heap than this is heavy. */
export const heavyBytes: number = 1024 * 1024

/** The memory that parsed JSON may take. Light requests have a share of their own, which heavy ones cannot use up. */
export class Heap {
  /** For all heavy requests together. The rest is for light ones, caches, rows on their way in, and garbage. */
  readonly limit: number = Math.floor(getHeapStatistics().heap_size_limit / 3)
  readonly #heavy = new Allowance(this.limit, "bytes of memory for heavy requests")
  readonly #light = new Allowance(Math.floor(this.limit / 4), "bytes of memory for light requests")

  /** Whether heavy requests hold more than half of their share. */
  get isTight(): boolean {
    return this.#heavy.used > this.limit / 2
  }

  /** Holds bytes until the scope closes. More than the limit takes all of it, so whatever is stored can be read. */
  hold(bytes: number): Effect.Effect<void, Problem<"overloaded">, Scope.Scope> {
    return (bytes > heavyBytes ? this.#heavy : this.#light).hold(Math.min(bytes, this.limit))
  }
}
