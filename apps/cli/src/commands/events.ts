import { Event, Issue, Limits, Partition } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { type Api, calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { count, jsonText, print, time } from "../internal/output.ts"
import { table } from "../internal/table.ts"
import * as Value from "../internal/Value.ts"

const headers = ["POSITION", "TIME", "SOURCE", "TYPE", "SUBJECT", "DATA"]

const cells = ({ id, time: at, source, type, subject = "-", data }: Event.Event) => [
  id,
  time(at),
  source,
  type,
  subject,
  JSON.stringify(data)
]

const list = Effect.fnUntraced(function* (api: Api, query: Event.Query, limit: number, json: boolean) {
  const items: Array<Event.Event> = []
  let { after: next } = query
  // A filter can leave a page empty, so the end of the log is where the cursor stops moving.
  for (let moved = true; moved && items.length < limit;) {
    const wanted = Math.min(limit - items.length, Limits.pageItems)
    const page: Event.Page = yield* api.events.read({ query: { ...query, after: next, limit: wanted } })
    items.push(...page.items)
    moved = page.next !== next
    next = page.next
  }
  yield* print(json, { items, next }, () => (items.length === 0 ? "No events" : table(headers, items.map(cells))))
  if (!json && items.length === limit)
    yield* Console.error(`Stopped at ${count(limit, "event")}: read on with --after ${next}`)
})

const passing = new Set(["HttpClientError", "overloaded", "unavailable"])

const follow = Effect.fnUntraced(function* (api: Api, query: Event.Query, json: boolean) {
  // The first read is not retried: a wrong URL should be an error, and a restart later only a pause.
  let page = yield* api.events.read({ query: { ...query, after: query.after ?? "now" } })
  while (true) {
    for (const event of page.items)
      yield* Console.log(json ? jsonText(event) : Issue.printable(cells(event).join("  ")))
    page = yield* Effect.retry(api.events.read({ query: { ...query, after: page.next, waitMs: 30_000 } }), {
      while: ({ _tag }) => passing.has(_tag),
      schedule: Schedule.spaced("1 second")
    })
  }
})

/** `pinwork events` */
export const events = Command.make(
  "events",
  {
    query: {
      after: Input.flag("after", Value.of("POSITION|now", Event.After), "Where to start (default: the oldest kept)"),
      type: Input.flag("type", Value.of("TYPE", Event.TypePattern), "Only this type, or a family such as job.*"),
      app: Input.flag("app", Value.name, "Only this application"),
      partition: Input.flag(
        "partition",
        Value.integer(0, Partition.max),
        "Whose log to read, once there are partitions"
      )
    },
    following: Input.toggle("follow", "Print new events as they come, a line each; starts now unless given --after"),
    limit,
    server,
    json: Input.json
  },
  calling(({ query, following, limit, json }, api) =>
    following ? follow(api, query, json) : list(api, query, limit, json)
  )
).pipe(
  Command.withDescription("Read or follow the event log"),
  Command.withExamples([
    { command: "pinwork events --app shop --type rollout.created" },
    { command: "pinwork events --follow --type 'job.*' --json" }
  ])
)
