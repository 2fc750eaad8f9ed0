import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { SqlError } from "effect/sql/SqlError"
import type { Routing } from "../routed.ts"
import type { Partition } from "../Router.ts"

/** How many partitions one call asks at a time. */
export const atOnce = 4

/** Makes a call in every partition, and gives the answers in order. It fails if any partition does. */
export const inAll = Effect.fnUntraced(function* <S, A, E>(
  { router, at }: Routing<S>,
  call: (service: S, partition: Partition) => Effect.Effect<A, E>
): Effect.fn.Return<Array<A>, E | SqlError> {
  const inTransaction = Option.isSome(yield* Effect.serviceOption(router.home.sql.transactionService))
  return yield* Effect.forEach(
    yield* router.refresh,
    (partition) => at(partition, (service) => call(service, partition)),
    {
      concurrency: inTransaction ? 1 : atOnce
    }
  )
})
