import { InvalidRequest, NotFound, type Page, WorkerInfo } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import type { LookupError } from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import { type Query, selectWorker, selectWorkers, type View } from "./internal/workers/list.ts"

const checkId = InvalidRequest.validate(WorkerInfo.Id, "/id")

/** Who is working jobs, in any process and in any language. */
export class Workers extends Context.Service<
  Workers,
  {
    /** A page of workers, the latest to start first. It has the live ones, unless `state` asks for others. */
    list(query?: Query): Effect.Effect<Page.Page<WorkerInfo.WorkerInfo>, LookupError>
    /** One worker in any state, by the id that a job or one of its errors gives. */
    get(id: string, options?: View): Effect.Effect<WorkerInfo.WorkerInfo, LookupError>
  }
>()("pinwork/queue/Workers") {
  static readonly layer: Layer.Layer<Workers, never, SqlClient> = Layer.effect(
    Workers,
    Effect.map(ownSql, (sql) =>
      Workers.of({
        list: Effect.fn("Workers.list")((query = {}) => selectWorkers(sql, query)),
        get: Effect.fn("Workers.get")(function* (id, options = {}) {
          const worker = yield* selectWorker(sql, yield* checkId(id), options)
          return worker ?? (yield* new NotFound({ resource: "worker", name: id }))
        })
      })
    )
  )
}
