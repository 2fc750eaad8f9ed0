/** Actions on all the jobs that fit a filter. The API takes them for one application at a time. */
import { InvalidRequest, Job } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type * as Schema from "effect/Schema"
import { everyApplication } from "../../data/reads.ts"
import type { Api } from "../../data/Session.ts"

/** What can be done to all that match. */
export type Action = "retry" | "cancel" | "delete"

/** A filter, and how to act on it. */
export type Asked = Job.Filter & Job.Retry & { readonly dryRun?: boolean }

/** How many jobs match in each application that has any. */
export type Matches = ReadonlyArray<{ readonly app: string; readonly count: number }>

const filters = { retry: Job.RetryFilter, cancel: Job.CancelFilter, delete: Job.DeleteFilter }

/** Whether an action takes jobs in this state. */
export const applies = (action: Action, state: Job.State | undefined): boolean =>
  filters[action].fields.state.literals.some((taken) => taken === state)

const send = Effect.fnUntraced(function* (api: Api, action: Action, app: string, asked: Asked) {
  const request = <A>(schema: Schema.Schema<A>) =>
    Effect.map(InvalidRequest.validate(schema)(asked), (payload) => ({ params: { app }, payload }))
  if (action === "retry") return yield* api.jobs.retryMany(yield* request(Job.RetryFilter))
  if (action === "cancel") return yield* api.jobs.cancelMany(yield* request(Job.CancelFilter))
  return yield* api.jobs.deleteMany(yield* request(Job.DeleteFilter))
})

/** The number of jobs in all. */
export const total = (counts: ReadonlyArray<{ readonly count: number }>): number =>
  counts.reduce((sum, { count }) => sum + count, 0)

/** Counts what an action would take. An application that lacks the filter's config has no job with it. */
export const findMatches = Effect.fnUntraced(function* (
  api: Api,
  action: Action,
  sole: string | undefined,
  filter: Job.Filter
): Effect.fn.Return<Matches, Error> {
  const apps = sole === undefined ? (yield* everyApplication(api)).map(({ name }) => name) : [sole]
  const countIn = (app: string) =>
    send(api, action, app, { ...filter, dryRun: true }).pipe(
      Effect.catchTag("not-found", () => Effect.succeed({ count: 0 })),
      Effect.map(({ count }) => ({ app, count }))
    )
  return (yield* Effect.forEach(apps, countIn, { concurrency: 4 })).filter(({ count }) => count > 0)
})

/** Acts in the applications that had matches, and counts the jobs. If one lacks the config to repin to, none is touched. */
export const act = Effect.fnUntraced(function* (
  api: Api,
  action: Action,
  matches: Matches,
  asked: Asked
): Effect.fn.Return<number, Error> {
  const everywhere = (asked: Asked) =>
    Effect.forEach(matches, ({ app }) => send(api, action, app, asked), { concurrency: 4 })
  if (asked.repin !== undefined && matches.length > 1) yield* everywhere({ ...asked, dryRun: true })
  return total(yield* everywhere(asked))
})
