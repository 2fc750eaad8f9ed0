import { InvalidRequest, Partition } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type { SqlError } from "effect/sql/SqlError"
import type { Partition as Reached, Router } from "../Router.ts"

const check = InvalidRequest.validate(Partition.PartitionNumber, "/partition")

/** The partition that a request names. */
export const numbered = Effect.fnUntraced(function* (
  router: Router["Service"],
  number: number
): Effect.fn.Return<Reached, InvalidRequest | SqlError> {
  const found = yield* router.find(yield* check(number))
  if (found !== undefined) return found
  return yield* InvalidRequest.at(
    "/partition",
    `There is no partition ${number}. The last is ${router.known().length - 1}`
  )
})
