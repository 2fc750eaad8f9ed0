import { Api, type Reading } from "@pinwork/api"
import type { Job } from "@pinwork/domain"
import type { FaultBudget } from "@pinwork/domain/internal"
import { JobQueue } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import { scoped } from "../internal/access/guard.ts"
import * as Reads from "../internal/Reads.ts"
import { keyed, route, routeWithBody, routeWithoutBody } from "../internal/route.ts"
import { Served, verdict } from "../internal/Served.ts"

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
        routeWithBody(({ params, payload }) => Effect.map(queue.retryMany(payload, params), (count) => ({ count })))
      )
      .handleAll({
        cancel: routeWithoutBody(({ params: { app, id } }) => queue.cancel(id, { app })),
        retry: routeWithoutBody(({ params: { app, id } }) => queue.retry(id, { app })),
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
