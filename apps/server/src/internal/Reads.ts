/** Reads of what users stored. The request is small, and its answer may take far more memory and time. */
import type { Problem } from "@pinwork/api"
import type { Page } from "@pinwork/domain"
import { FaultBudget, Footprint, Pace } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import type * as Scope from "effect/Scope"
import { heavyBytes } from "./Heap.ts"
import { Load } from "./Load.ts"

/** Reads a page in its turn, counts it against the heap until it is sent, and gives each item its final form. */
export const page = Effect.fnUntraced(function* <A, E, R, B>(
  read: Effect.Effect<Page.Page<A>, E, R>,
  present: (item: A, budget: FaultBudget) => B
): Effect.fn.Return<Page.Page<B>, E | Problem<"overloaded">, R | Load | Scope.Scope> {
  const { heap, pages, tightPages } = yield* Load
  const inTurn = Effect.gen(function* () {
    const { items, next } = yield* read
    const bytes = Num.sumAll(yield* Pace.map(items, Footprint.of))
    yield* heap.hold(bytes)
    const budget = new FaultBudget()
    const presented = yield* Pace.map(items, (item) => present(item, budget))
    if (bytes > heavyBytes) yield* Pace.giveWay
    return { items: presented, next }
  })
  return yield* pages.withPermit(Effect.suspend(() => (heap.isTight ? tightPages.withPermit(inTurn) : inTurn)))
})

/** Reads one thing in its turn, and gives it its final form. */
export const one = <A, E, R, B>(
  read: Effect.Effect<A, E, R>,
  present: (found: A) => B
): Effect.Effect<B, E, R | Load> =>
  Load.use(({ documents }) => documents.withPermit(Effect.flatMap(read, (found) => Pace.run(() => present(found)))))
