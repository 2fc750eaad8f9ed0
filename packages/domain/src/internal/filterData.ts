/** The `data` of a filter: JSON that a job's payload must contain. */
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as Limits from "../Limits.ts"
import { smallJson } from "./smallJson.ts"

const hasEmptyPart = (data: unknown): boolean =>
  Predicate.isObjectKeyword(data) && (Object.keys(data).length === 0 || Object.values(data).some(hasEmptyPart))

/** What a list can search for. */
export const FilterData: Schema.Codec<Schema.Json> = smallJson(Limits.filterBytes).check(
  Schema.makeFilter((data) => data !== null, { expected: "JSON other than null" })
)

/** The same for a bulk action. `{ customer: { id } }` with an `id` that was never set must not match every customer. */
export const NarrowData: Schema.Codec<Schema.Json> = FilterData.check(
  Schema.makeFilter((data) => !hasEmptyPart(data), {
    expected: "no empty object or array, since one of those is contained in any other"
  })
)
