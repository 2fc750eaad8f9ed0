/** The `data` of a filter: JSON that a job's payload must contain. */
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as Limits from "../Limits.ts"
import * as StrictJson from "../StrictJson.ts"
import { Json } from "./Json.ts"

const faultOf = (data: Schema.Json): string | undefined => {
  if (data === null) return "Expected JSON other than null. Leave it out to match any data"
  return Result.match(StrictJson.canonical(data), {
    onFailure: ({ message }) => message,
    onSuccess: ({ size }) => (size > Limits.filterBytes ? `Expected at most ${Limits.filterBytes} bytes` : undefined)
  })
}

const hasEmptyPart = (data: unknown): boolean =>
  Predicate.isObjectKeyword(data) && (Object.keys(data).length === 0 || Object.values(data).some(hasEmptyPart))

/** What a list can search for. */
export const FilterData: Schema.Codec<Schema.Json> = Json.check(Schema.makeFilter(faultOf).abort())

/** The same for a bulk action. `{ customer: { id } }` with an `id` that was never set must not match every customer. */
export const NarrowData: Schema.Codec<Schema.Json> = FilterData.check(
  Schema.makeFilter((data) => !hasEmptyPart(data), {
    expected: "no empty object or array, since one of those is contained in any other"
  })
)
