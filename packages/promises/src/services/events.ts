import type { Sum } from "@pinwork/domain"
import { type AppendOptions, EventLog } from "@pinwork/events"
import { anywhere, type Methods, offer, outside, stream } from "../internal/offer.ts"

/** How `EventLog` is offered. Its reads see only what has committed, so a transaction has none of them. */
export const events = offer(EventLog, {
  read: outside,
  stream,
  follow: outside,
  head: outside,
  count: outside,
  append: { ...anywhere, value: 1 },
  prune: outside
})

/** Every change, in one order that all readers agree on. */
export interface EventMethods extends Methods<typeof events, "append"> {
  /** Logs a value of your own as `custom.<Kind>`. `decodeEvent` reads it back. */
  append<Events extends Sum.Any>(
    events: Events,
    value: NoInfer<Sum.Input<Events>>,
    options?: AppendOptions
  ): Promise<void>
}
