/** `Event.is` and `Event.decode` for the events that promises give. */
import { Event, type Sum } from "@pinwork/domain"
import { toTried } from "./internal/convert.ts"
import type { Json, Plain, Tried } from "./Plain.ts"

/** Whether an event is of one of these types, which narrows its `data`. */
export const isEvent = <const T extends Event.Type>(
  event: Plain<Event.Event>,
  ...types: ReadonlyArray<T>
): event is Plain<Event.Event> & Plain<Event.Of<T>> =>
  // It reads only the fields that both kinds of event have alike.
  Event.is(...types)(event as unknown as Event.Event)

/** The value that one of your own events carries, upgraded. It is not `ok` for an event of any other kind. */
export const decodeEvent = <Events extends Sum.Any>(
  events: Events,
  event: { readonly type: string; readonly data: Json }
): Tried<Sum.Type<Events>, Sum.Mismatch> => toTried(Event.decode(events, event))
