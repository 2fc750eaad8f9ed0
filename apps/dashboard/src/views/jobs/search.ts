/** The filter that the URL holds, and the jobs that fit it. */
import type { Reading } from "@pinwork/api"
import { Issue, Job, type Page, StrictJson } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { type Read, useRead } from "../../data/calls.ts"
import { type Place, useHere } from "../../data/Place.ts"
import { useScope } from "../../data/scope.ts"
import type { Api } from "../../data/Session.ts"

/** The fields that make a list a search, with their labels. */
export const searchFields = {
  group: "Group",
  key: "Key",
  orderKey: "Order key",
  config: "Config",
  data: "Data contains",
  createdAfter: "Created after",
  createdBefore: "Created before"
} as const

/** Whether a place asks for a search. */
export const isSearch = (params: Place["params"]): boolean => Record.keys(searchFields).some((name) => name in params)

const decode = Schema.decodeUnknownResult(Job.Filter)

/** The filter in a place. A field that cannot be read fails it, since to leave that field out would widen it. */
export const filterOf = (params: Place["params"]): Result.Result<Job.Filter, Error> =>
  Result.gen(function* () {
    const { data } = params
    const parsed = data !== undefined && {
      data: yield* Result.mapError(StrictJson.parse(data), ({ issues }) => Issue.prefix(issues, "/data"))
    }
    const asked = { ...params, ...parsed }
    return yield* Result.mapError(decode(asked), ({ issue }) => Issue.fromSchema(issue, asked))
  }).pipe(Result.mapError((issues) => new Error(`Cannot search for that. ${Issue.summarize(issues)}`)))

/** How many of the server's bounded pages one view asks for, before it leaves the rest to a click. */
const stepsInOneView = 20

const search = Effect.fnUntraced(function* (
  api: Api,
  query: Job.Filter & Page.Query & { readonly app: string | undefined },
  limit: number
) {
  const items: Array<Reading.Job> = []
  for (let step = 1, cursor = query.cursor; ; step++) {
    const page = yield* api.jobs.listAll({ query: { ...query, cursor, limit: limit - items.length } })
    items.push(...page.items)
    // A page that ends at its last job is full, by number or by size.
    const isFull = items.length === limit || page.next === items.at(-1)?.id
    if (page.next === null || isFull || step === stepsInOneView) return { items, next: page.next }
    cursor = page.next
  }
})

/** A page of the jobs that the URL asks for, with `fixed` in place of its own. What is costly to read is read less often. */
export const useJobs = (limit: number, fixed: Place["params"] = {}): Read<Page.Page<Reading.Job>> => {
  const params = { ...useHere().params, ...fixed }
  const app = useScope()
  return useRead(
    ["jobs", app, params, limit],
    (api) =>
      Effect.flatMap(Effect.fromResult(filterOf(params)), (filter) =>
        search(api, { ...filter, app, cursor: params["cursor"] }, limit)
      ),
    isSearch(params) || limit > 100 ? { everyMs: 15_000 } : {}
  )
}
