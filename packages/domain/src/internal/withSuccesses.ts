import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"

/** Takes the items of a batch that are good so far through one more step, which answers each. The others keep their places. */
export const withSuccesses = <A, E, B, E2, E3, R>(
  items: ReadonlyArray<Result.Result<A, E>>,
  step: (good: ReadonlyArray<A>) => Effect.Effect<ReadonlyArray<Result.Result<B, E2>>, E3, R>
): Effect.Effect<Array<Result.Result<B, E | E2>>, E3, R> =>
  Effect.map(step(Arr.getSuccesses(items)), (answers) => {
    let next = 0
    return items.map((item) => Result.flatMap(item, () => Arr.getUnsafe(answers, next++)))
  })
