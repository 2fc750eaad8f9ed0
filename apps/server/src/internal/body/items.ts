/** Reads a batch whose items succeed or fail one by one, even when the fault is in their JSON. */
import type { Problem } from "@pinwork/api"
import { type Issue, Limits } from "@pinwork/domain"
import { FaultBudget, Pace, seeksEveryFault } from "@pinwork/domain/internal"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as Body from "./Body.ts"
import * as Payload from "./Payload.ts"

const Envelope = Schema.Struct({
  items: Schema.Array(Schema.Unknown).check(
    Schema.isMaxLength(Limits.batchItems, { expected: `at most ${Limits.batchItems} items` })
  )
})

const itemOf = ({ path }: Issue.Issue): string => /^\/items\/\d+/.exec(path)?.[0] ?? ""

/** Decodes each of a body's `items`, whose documents lie `nesting` levels down in it. A fault's path starts at its item. */
export const read = Effect.fnUntraced(function* <A, E>(
  request: HttpServerRequest,
  nesting: number,
  decode: (item: Body.Body) => Result.Result<A, E>
): Effect.fn.Return<ReadonlyArray<Result.Result<A, E | Problem<"too-large">>>, Body.Unreadable, Body.Needs> {
  const body = yield* Body.readItems(request, nesting)
  const refused = Arr.groupBy(body.refused, itemOf)
  const { items } = yield* Effect.fromResult(Payload.decode(Envelope, { ...body, refused: refused[""] ?? [] }))

  const budget = new FaultBudget()
  return yield* Pace.map(items, (json, index): Result.Result<A, E | Problem<"too-large">> => {
    const item = `/items/${index}`
    if (body.oversized.includes(item)) return Result.fail(Body.tooManyValues(""))
    const own = (refused[item] ?? []).map(({ path, message }) => ({ path: path.slice(item.length), message }))
    return budget.judge(() => decode({ json, refused: own, vast: !seeksEveryFault(json) }))
  })
})
