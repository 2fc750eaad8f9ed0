import { Access, Api } from "@pinwork/api"
import type { WorkerInfo } from "@pinwork/domain"
import { Workers } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as HttpApiBuilder from "effect/http-api/HttpApiBuilder"
import { scoped } from "../internal/access/guard.ts"
import * as Reads from "../internal/Reads.ts"
import { route } from "../internal/route.ts"

/** A shared worker's name or host may tell who else it works for, so a token that is held to an application sees neither. */
const shownTo =
  ({ app }: Access.Identity) =>
  (worker: WorkerInfo.WorkerInfo): WorkerInfo.WorkerInfo =>
    app === null || worker.app === app ? worker : { ...worker, name: null, host: null, pid: null }

/** The handlers of the list of workers. */
export const layer = HttpApiBuilder.group(Api, "workers", (handlers) =>
  Workers.useSync((workers) =>
    handlers.handleAll({
      list: route(({ query }) =>
        Access.Caller.use((caller) => Reads.page(Effect.flatMap(scoped(query), workers.list), shownTo(caller)))
      ),
      get: route(({ params, query }) =>
        Access.Caller.use((caller) =>
          Reads.one(
            Effect.flatMap(scoped(query), (view) => workers.get(params.worker, view)),
            shownTo(caller)
          )
        )
      )
    })
  )
)
