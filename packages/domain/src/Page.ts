import * as Schema from "effect/Schema"
import { int, text } from "./internal/scalars.ts"
import * as Limits from "./Limits.ts"

/** One page of a list. Pass `next` as the `cursor` of the following call; it is null on the last page. */
export interface Page<A> {
  readonly items: ReadonlyArray<A>
  readonly next: string | null
}

/** The schema of a page of `item`. */
export const Page = <S extends Schema.Top>(
  item: S
): Schema.Struct<{ readonly items: Schema.$Array<S>; readonly next: Schema.NullOr<Schema.String> }> =>
  Schema.Struct({ items: Schema.Array(item), next: Schema.NullOr(Schema.String) })

/** How many items a page holds when no `limit` is given. */
export const defaultLimit: number = Limits.defaultPageItems

/** The most items to put on a page. A page ends sooner when it grows large. */
export const Limit = int(1, Limits.pageItems)

/** Which page of a list to read. */
export const Query = Schema.Struct({
  limit: Schema.optional(Limit),
  cursor: Schema.optional(text(2048))
})
export type Query = typeof Query.Type
