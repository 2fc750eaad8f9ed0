import { Consumers } from "@pinwork/events"
import { anywhere, leftOut, type Methods, offer } from "../internal/offer.ts"

/** How `Consumers` is offered. */
export const consumers = offer(Consumers, {
  get: anywhere,
  put: anywhere,
  remove: anywhere,
  list: anywhere,
  // An async handler could not write in its transaction. `put` in the user's own gives the same guarantee.
  run: leftOut
})

/** Named readers of the log, each with a saved position. */
export interface ConsumerMethods extends Methods<typeof consumers> {}
