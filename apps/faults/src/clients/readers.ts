/** Follow the log from its start, changing servers as they go. Neither checks or drops anything that it is sent. */
import { Event } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Sse from "effect/encoding/Sse"
import * as Schema from "effect/Schema"
import type { Http, Refused } from "./Http.ts"

const decodeEvent = Schema.decodeUnknownSync(Schema.fromJsonString(Event.Event))

/** Reads by long polling, for ever. */
export const poll = Effect.fnUntraced(function* (
  http: Http,
  partition: number,
  seen: Array<Event.Event>,
  limit: number
): Effect.fn.Return<never, Refused> {
  for (let after = "0"; ;) {
    const page = yield* http.call({
      path: `/v1/events?partition=${partition}&after=${after}&limit=${limit}&waitMs=1000`,
      answer: Event.Page
    })
    seen.push(...page.items)
    after = page.next
  }
})

/** Reads server-sent events, for ever, resuming from `Last-Event-ID`. */
export const listen = (http: Http, partition: number, seen: Array<Event.Event>): Effect.Effect<never> =>
  Effect.tryPromise(async (signal) => {
    const headers = { "last-event-id": seen.at(-1)?.id ?? "0" }
    const { ok, body } = await fetch(`${http.nextUrl()}/v1/events/stream?partition=${partition}`, { headers, signal })
    if (!ok || body === null) return body?.cancel()
    const parser = Sse.makeParser((message) => {
      if (message._tag === "Event" && message.data !== "") seen.push(decodeEvent(message.data))
    })
    for await (const text of body.pipeThrough(new TextDecoderStream())) parser.feed(text)
  }).pipe(Effect.ignore, Effect.andThen(Effect.sleep("100 millis")), Effect.forever)
