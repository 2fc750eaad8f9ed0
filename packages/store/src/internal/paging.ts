/** Pages by key. A cursor is the key of the last item, wrapped so that it is safe in a URL and fits one list only. */
import { InvalidRequest, Page } from "@pinwork/domain"
import * as Effect from "effect/Effect"

/** Where a page starts, and how many rows to fetch: one more than it holds, which shows whether another follows. */
export interface Window<Key> {
  readonly after: Key | undefined
  readonly fetch: number
  /** The page of these rows. It holds `fitting` of them at most. */
  page<A>(rows: ReadonlyArray<A>, keyOf: (row: A) => Key, fitting?: number): Page.Page<A>
}

/** A page ends early once it holds this much. */
export const pageBytes: number = 4 * 1024 * 1024

const checkQuery = InvalidRequest.validate(Page.Query)

/** The paging of one list. */
export const of = <Key extends string>(
  list: string,
  isKey: (key: string) => key is Key
): ((query?: Page.Query) => Effect.Effect<Window<Key>, InvalidRequest>) => {
  const wrap = (key: string): string => Buffer.from(`${list} ${key}`).toString("base64url")

  const unwrap = (cursor: string): Effect.Effect<Key, InvalidRequest> => {
    const key = Buffer.from(cursor, "base64url")
      .toString()
      .slice(list.length + 1)
    return isKey(key) && wrap(key) === cursor
      ? Effect.succeed(key)
      : Effect.fail(InvalidRequest.at("/cursor", 'Expected the "next" of an earlier page of this list'))
  }

  return Effect.fnUntraced(function* (query: Page.Query = {}) {
    const { cursor, limit = Page.defaultLimit } = yield* checkQuery(query)
    const window: Window<Key> = {
      after: cursor === undefined ? undefined : yield* unwrap(cursor),
      fetch: limit + 1,
      page: (rows, keyOf, fitting = limit) => {
        const items = rows.slice(0, Math.min(limit, fitting))
        const last = items.at(-1)
        return { items, next: last !== undefined && items.length < rows.length ? wrap(keyOf(last)) : null }
      }
    }
    return window
  })
}
