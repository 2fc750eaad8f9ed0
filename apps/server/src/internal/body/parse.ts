/** Parses a body strictly. A batch is parsed an item at a time, so that no item holds up the server or spoils another. */
import { InvalidRequest, Issue, Limits, StrictJson } from "@pinwork/domain"
import { FaultBudget, Pace } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import type { Outline, Part } from "./Outline.ts"

/** JSON that parsed, with whatever strict reading refuses in it. */
export interface Parsed {
  readonly json: unknown
  readonly refused: ReadonlyArray<Issue.Issue>
}

/** The same for a whole body. */
export interface ParsedBody extends Parsed {
  /** The pointers to the items that were too large to parse. Each is null in `json`. */
  readonly oversized: ReadonlyArray<string>
}

/** The words for JSON that nests too deeply. */
export const deeperThan = (levels: number): string => `Nested more than ${levels} levels deep`

/** Whether no part of a valid request could be this dense. The margin is for the fields around a document. */
export const isOversized = ({ leastBytes }: Part): boolean => leastBytes > Limits.documentBytes + 64 * 1024

const withoutOverflow = (_key: string, value: unknown): unknown =>
  value === Infinity || value === -Infinity ? 0 : value

const parseText = (bytes: Uint8Array, maxDepth: number): Result.Result<Parsed, ReadonlyArray<Issue.Issue>> => {
  const parsed = StrictJson.parse(bytes, { maxDepth })
  if (Result.isSuccess(parsed)) return Result.succeed({ json: parsed.success, refused: [] })
  const { reason, issues } = parsed.failure
  if (reason === "malformed") return Result.fail(issues)
  // The lenient reading is never stored. It lets the body's other faults be reported with these.
  const overflows = issues.some(({ message }) => message.includes("overflows"))
  const json: unknown = JSON.parse(new TextDecoder().decode(bytes), overflows ? withoutOverflow : undefined)
  // The limit that the sender knows is a document's, without the levels that the body wraps around it.
  const refused = issues.map((issue) =>
    issue.message === deeperThan(maxDepth) ? { ...issue, message: deeperThan(Limits.depth) } : issue
  )
  return Result.succeed({ json, refused })
}

/** The body with each item swapped for an array that holds its number, which nothing else in a batch can be. */
const withoutItems = (bytes: Buffer, items: ReadonlyArray<Part>): Buffer => {
  const ends = [0, ...items.map(({ start, chars }) => start + chars)]
  const before = items.flatMap(({ start }, index) => [bytes.subarray(ends[index], start), Buffer.from(`[${index}]`)])
  return Buffer.concat([...before, bytes.subarray(ends.at(-1))])
}

const slotsIn = (json: unknown, field: string, items: ReadonlyArray<Part>) => {
  const batch: Array<unknown> = Predicate.hasProperty(json, field) && Array.isArray(json[field]) ? json[field] : []
  return batch.flatMap((slot, index) => {
    const item = Array.isArray(slot) && items[Number(slot[0])]
    return item ? [{ batch, index, item, path: `/${field}/${index}` }] : []
  })
}

// A position in one part of the body would mislead.
const withoutPositions = (issues: ReadonlyArray<Issue.Issue>): ReadonlyArray<Issue.Issue> =>
  issues.map(({ path, message }) => ({ path, message: message.replace(/ at position \d+.*$/, "") }))

/** Parses a body, which may nest `maxDepth` levels. */
export const parse = Effect.fnUntraced(function* (
  bytes: Buffer,
  { items, batchField }: Outline,
  maxDepth: number
): Effect.fn.Return<ParsedBody, InvalidRequest> {
  const outer = yield* Pace.run(() => parseText(items.length === 0 ? bytes : withoutItems(bytes, items), maxDepth))
  if (Result.isFailure(outer)) {
    return yield* new InvalidRequest({ issues: items.length === 0 ? outer.failure : withoutPositions(outer.failure) })
  }
  if (items.length === 0) return { ...outer.success, oversized: [] }

  const { json, refused } = outer.success
  // When the field is repeated, which is refused, the array that was kept is not the one that the items came from.
  const slots = refused.some(({ path }) => path === `/${batchField}`) ? [] : slotsIn(json, batchField, items)
  const budget = new FaultBudget()
  const malformed: Array<Issue.Issue> = []
  const refusedInItems = yield* Pace.map(slots, ({ batch, index, item, path }) => {
    batch[index] = null
    if (isOversized(item)) return []
    const parsed = parseText(bytes.subarray(item.start, item.start + item.chars), maxDepth - 2)
    if (Result.isSuccess(parsed)) batch[index] = parsed.success.json
    else malformed.push(...Issue.prefix(withoutPositions(parsed.failure), path))
    return Result.isSuccess(parsed) ? Issue.prefix(budget.keep(parsed.success.refused), path) : []
  })
  if (malformed.length > 0) return yield* new InvalidRequest({ issues: malformed })
  const oversized = slots.filter(({ item }) => isOversized(item)).map(({ path }) => path)
  return { json, refused: [...refused, ...refusedInItems.flat()], oversized }
})
