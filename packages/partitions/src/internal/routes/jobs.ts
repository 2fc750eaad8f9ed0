/** How jobs and schedules are routed. `byApp` is the position of the argument that has `app`. */
import { JobQueue, Rollouts, Schedules } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import { newestJobs } from "../merging/newestJobs.ts"
import { routed } from "../routed.ts"

/** `JobQueue`. */
export const jobQueue = routed(JobQueue, JobQueue.layer, {
  enqueue: { byApp: 2 },
  enqueueMany: { byApp: 2 },
  enqueueDocument: { byApp: 2 },
  enqueueDocuments: { byApp: 2 },
  get: { byApp: 2 },
  getDocument: { byApp: 1 },
  list: { byApp: 1 },
  listDocuments: { byApp: 0 },
  listAllDocuments:
    ({ router, home, at, inApp }) =>
    (query = {}) =>
      query.app !== undefined
        ? inApp(query.app, (jobs) => jobs.listAllDocuments(query))
        : Effect.flatMap(router.refresh, (partitions) =>
            partitions.length === 1
              ? home.listAllDocuments(query)
              : newestJobs(partitions, query, (partition, cursor) =>
                  at(partition, (jobs) => jobs.listAllDocuments({ ...query, cursor }))
                )
          ),
  awaitResult: { byApp: 1 },
  cancel: { byApp: 1 },
  retry: { byApp: 1 },
  run: { byApp: 1 },
  logs: { byApp: 1 },
  retryMany: { byApp: 1 },
  cancelMany: { byApp: 1 },
  deleteMany: { byApp: 1 },
  signal: { byApp: 3 },
  steps: { byApp: 1 },
  dependencies: { byApp: 1 },
  graph: { byApp: 1 }
})

/** `Rollouts`. */
export const rollouts = routed(Rollouts, Rollouts.layer, { create: { byApp: 3 }, createRequest: { byApp: 3 } })

/** `Schedules`. */
export const schedules = routed(Schedules, Schedules.layer, {
  put: { byApp: 3 },
  putRequest: { byApp: 3 },
  get: { byApp: 1 },
  list: { byApp: 0 },
  remove: { byApp: 1 }
})
