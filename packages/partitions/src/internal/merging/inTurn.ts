import { InvalidRequest, Page } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type { SqlError } from "effect/sql/SqlError"
import type { Routing } from "../routed.ts"
import type { Partition } from "../Router.ts"

/** A page of a list that goes through the partitions one after another. Its cursor is `<partition>.<that one's cursor>`. */
export const inTurn = Effect.fnUntraced(function* <S, A, E>(
  { router, home, at }: Routing<S>,
  query: Page.Query,
  read: (service: S, query: Page.Query, partition?: Partition) => Effect.Effect<Page.Page<A>, E>
): Effect.fn.Return<Page.Page<A>, E | InvalidRequest | SqlError> {
  const partitions = yield* router.refresh
  if (partitions.length === 1) return yield* read(home, query)
  const { cursor = "0.", limit = Page.defaultLimit } = query
  const [, first, within] = /^(\d{1,2})\.(.*)$/.exec(cursor) ?? []
  if (first === undefined) return yield* InvalidRequest.at("/cursor", 'Expected the "next" of an earlier page')

  const items: Array<A> = []
  for (const partition of partitions.slice(Number(first))) {
    const from = partition.number === Number(first) && within !== "" ? within : undefined
    // A full page still looks for one more item, so that the last page has no `next`.
    const isFull = items.length > 0 && items.length === limit
    const asked = { cursor: from, limit: isFull ? 1 : limit - items.length }
    const page = yield* at(partition, (service) => read(service, asked, partition))
    if (isFull && page.items.length > 0) return { items, next: `${partition.number}.` }
    items.push(...page.items)
    if (page.next !== null) return { items, next: `${partition.number}.${page.next}` }
  }
  return { items, next: null }
})
