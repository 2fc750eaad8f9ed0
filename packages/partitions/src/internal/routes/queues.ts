/** How queues are routed. Every partition has the same settings, and counts its own jobs. */
import { InvalidRequest, Page, type QueueSettings } from "@pinwork/domain"
import { Queues } from "@pinwork/queue"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { noWholeQueueLimits } from "../adding/first.ts"
import { inAll } from "../merging/inAll.ts"
import { routed } from "../routed.ts"

const add = (a: QueueSettings.Stats, b: QueueSettings.Stats): QueueSettings.Stats => {
  const oldestFirst = [...a.due, ...b.due].toSorted((x, y) => y.oldestDueAgeMs - x.oldestDueAgeMs)
  return {
    ...a,
    counts: Record.map(a.counts, (count, state) => count + b.counts[state]),
    oldestDueAgeMs: oldestFirst[0]?.oldestDueAgeMs ?? null,
    due: Arr.dedupeWith(oldestFirst, (x, y) => x.kind === y.kind && x.version === y.version)
  }
}

/** Each page holds its partition's first names, so the first of them all are complete. */
const merge = (pages: ReadonlyArray<Page.Page<QueueSettings.Stats>>, limit: number): Page.Page<QueueSettings.Stats> => {
  const byName = new Map<string, QueueSettings.Stats>()
  for (const queue of pages.flatMap(({ items }) => items)) {
    const others = byName.get(queue.name)
    byName.set(queue.name, others === undefined ? queue : add(others, queue))
  }
  const items = [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1)).slice(0, limit)
  const more = byName.size > limit || pages.some(({ next }) => next !== null)
  return { items, next: more ? (items.at(-1)?.name ?? null) : null }
}

const refuseLimits = (patch: QueueSettings.Patch): Effect.Effect<void, InvalidRequest> => {
  const issues = (["concurrency", "rate"] as const)
    .filter((field) => (patch[field] ?? null) !== null)
    .map((field) => ({ path: `/${field}`, message: noWholeQueueLimits }))
  return issues.length === 0 ? Effect.void : Effect.fail(new InvalidRequest({ issues }))
}

/** `Queues`. */
export const queues = routed(Queues, Queues.layer, {
  list: (routing) => (query) =>
    query?.app !== undefined
      ? routing.inApp(query.app, ({ list }) => list(query))
      : Effect.map(
          inAll(routing, ({ list }) => list(query)),
          (pages) => merge(pages, query?.limit ?? Page.defaultLimit)
        ),
  configure: ({ router, home, at }) =>
    Effect.fnUntraced(function* (queue, patch) {
      if ((yield* router.refresh).length === 1) return yield* home.configure(queue, patch)
      yield* refuseLimits(patch)
      return yield* Effect.gen(function* () {
        const settings = yield* home.configure(queue, patch)
        // Read after that write, which waits for a partition that is being added.
        for (const added of (yield* router.refresh).slice(1))
          yield* at(added, ({ configure }) => configure(queue, patch))
        return settings
      }).pipe(router.home.sql.withTransaction)
    })
})
