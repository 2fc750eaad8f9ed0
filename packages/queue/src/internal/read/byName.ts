import { InvalidRequest, Name, Page } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"

const check = InvalidRequest.validate(Schema.Struct({ ...Page.Query.fields, cursor: Schema.optional(Name) }))

/** Reads one page of a list in order of name. `select` gives up to `limit` items after a name, and says if more follow. */
export const pageByName = Effect.fnUntraced(function* <A extends { readonly name: string }, E>(
  query: Page.Query,
  select: (after: string, limit: number) => Effect.Effect<ReadonlyArray<{ readonly more: boolean }>, E>,
  decode: (row: unknown) => A
): Effect.fn.Return<Page.Page<A>, E | InvalidRequest> {
  const { cursor = "", limit = Page.defaultLimit } = yield* check(query)
  const rows = yield* select(cursor, limit)
  const items = rows.map((row) => decode(row))
  return { items, next: rows.at(-1)?.more ? (items.at(-1)?.name ?? null) : null }
})
