/** How the logs are routed. Each partition has its own, so a call must say which it means. */
import { type Event, InvalidRequest } from "@pinwork/domain"
import { Consumers, EventLog } from "@pinwork/events"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import type { SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { inAll } from "../merging/inAll.ts"
import { inTurn } from "../merging/inTurn.ts"
import { routed, type Routing } from "../routed.ts"
import { numbered } from "./numbered.ts"

type Whose = Pick<Event.Query, "app" | "partition">

const namesNone = ({ app, partition }: Whose = {}): boolean => app === undefined && partition === undefined

const inLog = <S, A, E, R>(
  { router, home, at, inApp }: Routing<S>,
  { app, partition }: Whose = {},
  call: (service: S) => Effect.Effect<A, E, R>
): Effect.Effect<A, E | InvalidRequest | SqlError, R> => {
  if (partition !== undefined) return Effect.flatMap(numbered(router, partition), (found) => at(found, call))
  if (app !== undefined) return inApp(app, call)
  return Effect.flatMap(router.current, ({ length }): Effect.Effect<A, E | InvalidRequest, R> =>
    length === 1
      ? call(home)
      : InvalidRequest.at(
          "/partition",
          `Each partition has a log of its own. Name an "app", or a "partition" from 0 to ${length - 1}`
        )
  )
}

const addCounts = (a: Event.Counts, b: Event.Counts): Event.Counts => {
  const from = DateTime.max(a.from, b.from)
  const totals = new Map<string, Event.Counts["items"][number]>()
  for (const item of [...a.items, ...b.items].filter(({ at }) => at.epochMilliseconds >= from.epochMilliseconds)) {
    const key = `${item.at.epochMilliseconds} ${item.type}`
    totals.set(key, { ...item, count: item.count + (totals.get(key)?.count ?? 0) })
  }
  const items = [...totals.values()].sort((x, y) => DateTime.Order(x.at, y.at) || (x.type < y.type ? -1 : 1))
  return { from, to: DateTime.max(a.to, b.to), items }
}

/** `EventLog`. */
export const eventLog = routed(EventLog, EventLog.layer, {
  read: (routing) => (query) => inLog(routing, query, ({ read }) => read(query)),
  follow: (routing) => (query) => inLog(routing, query, ({ follow }) => follow(query)),
  stream: (routing) => (query) =>
    Stream.unwrap(inLog(routing, query, ({ follow }) => follow(query))).pipe(
      Stream.map(({ items }) => items),
      Stream.flattenIterable
    ),
  // It takes no argument. The end of another log is the `next` of a read after "now".
  head: ({ home }) => home.head,
  count: (routing) => (query) =>
    namesNone(query)
      ? Effect.map(
          inAll(routing, ({ count }) => count(query)),
          (all) => all.reduce(addCounts)
        )
      : inLog(routing, query, ({ count }) => count(query)),
  append: { byApp: 2 },
  prune: (routing) => (retention) =>
    Effect.map(
      inAll(routing, ({ prune }) => prune(retention)),
      Num.sumAll
    )
})

/** `Consumers`. */
export const consumers = routed(Consumers, Consumers.layer, {
  get: (routing) => (name, options) => inLog(routing, options, ({ get }) => get(name, options)),
  put: (routing) => (name, checkpoint, options) => inLog(routing, options, ({ put }) => put(name, checkpoint, options)),
  remove: (routing) => (name, options) => inLog(routing, options, ({ remove }) => remove(name, options)),
  run: (routing) => (name, handler, query) => inLog(routing, query, ({ run }) => run(name, handler, query)),
  list:
    (routing) =>
    (query = {}) =>
      namesNone(query)
        ? inTurn(routing, query, ({ list }, page, partition) =>
            Effect.map(list(page), ({ items, next }) => ({
              items: partition === undefined ? items : items.map((item) => ({ ...item, partition: partition.number })),
              next
            }))
          )
        : inLog(routing, query, ({ list }) => list(query))
})
