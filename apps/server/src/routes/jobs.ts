import { Api, type Reading } from "@pinwork/api"
import { InvalidRequest, Issue, Job } from "@pinwork/domain"
import type { FaultBudget } from "@pinwork/domain/internal"
import { JobQueue } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import { ParsedSearchParams } from "effect/http/HttpServerRequest"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import { scoped } from "../internal/access/guard.ts"
import * as Reads from "../internal/Reads.ts"
import { keyed, route, routeWithAddedBody, routeWithBody, routeWithoutBody } from "../internal/route.ts"
import { Served, verdict } from "../internal/Served.ts"

/** Runs a bulk action. To pass over `?dryRun=true` or `?group=…` would do more than was asked, so they are refused. */
const counting = Effect.fnUntraced(function* <E>(action: Effect.Effect<number, E>) {
  const names = Object.keys(yield* ParsedSearchParams)
  if (names.length === 0) return { count: yield* action }
  return yield* new InvalidRequest({
    issues: names.map((name) => Issue.at([name], "This route takes no query parameters. Put the field in the body"))
  })
})

/** The handlers of jobs. */
export const layer = HttpApiBuilder.group(
  Api,
  "jobs",
  Effect.fnUntraced(function* (handlers) {
    const queue = yield* JobQueue
    const { jobs } = (yield* Served).catalog

    const reading =
      (upgrade: boolean | undefined) =>
      (job: Job.Job, budget?: FaultBudget): Reading.Job => ({ ...job, ...verdict(jobs, job.payload, upgrade, budget) })

    return handlers
      .handleRaw(
        "enqueue",
        routeWithBody({ "/payload": jobs }, (call) =>
          Effect.map(queue.enqueueDocument(jobs, call.payload, keyed(call)), ({ duplicate, ...job }) =>
            duplicate ? { ...job, duplicate } : job
          )
        )
      )
      .handleRaw(
        "enqueueMany",
        routeWithBody({ "/items/*/payload": jobs }, (call) =>
          Effect.map(queue.enqueueDocuments(jobs, call.payload.items, keyed(call)), (items) => ({ items }))
        )
      )
      .handleRaw(
        "retryMany",
        routeWithBody(({ params, payload }) => counting(queue.retryMany(payload, params)))
      )
      .handleRaw(
        "cancelMany",
        routeWithBody(({ params, payload }) => counting(queue.cancelMany(payload, params)))
      )
      .handleRaw(
        "deleteMany",
        routeWithBody(({ params, payload }) => counting(queue.deleteMany(payload, params)))
      )
      .handleRaw(
        "retry",
        routeWithAddedBody(Job.Retry, ({ params: { app, id } }, { repin }) => queue.retry(id, { app, repin }))
      )
      .handleAll({
        cancel: routeWithoutBody(({ params: { app, id } }) => queue.cancel(id, { app })),
        run: routeWithoutBody(({ params: { app, id } }) => queue.run(id, { app })),
        logs: route(({ params: { app, id } }) => Reads.one(queue.logs(id, { app }), (items) => ({ items }))),
        get: route(({ params: { app, id }, query }) =>
          Reads.one(queue.getDocument(id, { app }), reading(query.upgrade))
        ),
        list: route(({ params, query }) =>
          Reads.page(queue.listDocuments({ ...params, ...query }), reading(query.upgrade))
        ),
        listAll: route(({ query }) =>
          Reads.page(Effect.flatMap(scoped(query), queue.listAllDocuments), reading(query.upgrade))
        )
      })
  })
)
