/** Signals a job, and reads its steps and its dependencies. */
import { Conflict, InvalidRequest, NotFound, type Page, Workflow } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import type { InApp } from "@pinwork/store"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { appOf, requireApp } from "../application.ts"
import { checkId, selectJob } from "../read/jobRows.ts"
import { wake } from "../topics.ts"
import { selectDependencies } from "./dependencies/dependencyRows.ts"
import { selectGraph } from "./dependencies/graph.ts"
import { noRoom, refuse, toText } from "./steps/values.ts"

const checkName = InvalidRequest.validate(Workflow.StepName, "/name")
const Time = Schema.NullOr(Schema.DateTimeUtcFromDate)

const decodeOwner = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ app_id: Schema.Int })))
const decodeSent = Schema.decodeUnknownSync(
  Schema.Tuple([
    Schema.Struct({
      outcome: Schema.NullOr(Schema.Literals(["accepted", "duplicate", "late", ...noRoom])),
      bytes: Schema.NullOr(Schema.Int),
      woken: Schema.NullOr(Schema.String)
    })
  ])
)
const decodeSteps = Schema.decodeUnknownSync(
  Schema.Array(
    Schema.Struct({
      ...Workflow.Step.fields,
      value: Schema.fromJsonString(Workflow.Step.fields.value),
      startedAt: Time,
      endedAt: Time,
      deadline: Time
    })
  )
)

/** `signal`, `steps`, `dependencies` and `graph`. */
export const makeWorkflowMethods = Effect.gen(function* () {
  const sql = yield* ownSql
  const hints = yield* Hints

  const locate = Effect.fnUntraced(function* (id: string, options: InApp | undefined) {
    const app = yield* appOf(options)
    const [found] = decodeOwner(
      yield* sql`
        SELECT app_id FROM pinwork.all_jobs
        WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app}) AND id = ${yield* checkId(id)}`
    )
    if (found !== undefined) return { appId: found.app_id, id }
    yield* requireApp(sql, app)
    return yield* new NotFound({ resource: "job", name: id })
  })

  const signal = Effect.fn("JobQueue.signal")(function* (
    id: string,
    name: string,
    data: Schema.Json = null,
    options?: InApp
  ) {
    const [{ outcome, bytes, woken }] = decodeSent(
      yield* sql`
        SELECT * FROM pinwork.send_signal(
          ${yield* appOf(options)}, ${yield* Actor}, ${yield* checkId(id)}, ${yield* checkName(name)},
          ${yield* Effect.fromResult(toText(data, "/data"))}
        )`
    )
    if (outcome === "too-many" || outcome === "too-large") return yield* refuse(outcome, bytes)
    if (woken !== null) yield* wake(hints, [woken])
    if (outcome !== null) return { outcome }
    const { state } = yield* selectJob(sql, id, options)
    return yield* new Conflict({ message: `Job ${id} is ${state}. Only an unfinished job takes a signal` })
  })

  const steps = Effect.fn("JobQueue.steps")(function* (id: string, options?: InApp) {
    const { appId } = yield* locate(id, options)
    return decodeSteps(
      yield* sql`
        SELECT name, CASE WHEN is_signal THEN 'signal' WHEN deadline IS NULL THEN 'step' ELSE 'sleep' END AS type,
               CASE WHEN coalesce(ended_at, deadline) IS NULL OR ended_at IS NULL AND deadline > now() THEN 'waiting'
                    WHEN is_signal AND value IS NULL THEN 'timed-out' ELSE 'done' END AS state,
               coalesce(value::text, 'null') AS value, started_at AS "startedAt",
               coalesce(ended_at, CASE WHEN deadline <= now() THEN deadline END) AS "endedAt", deadline
        FROM pinwork.job_steps WHERE app_id = ${appId} AND job_id = ${id}
        ORDER BY least(ended_at, deadline), started_at, name`
    )
  })

  const dependencies = Effect.fn("JobQueue.dependencies")(function* (id: string, query?: InApp & Page.Query) {
    return yield* selectDependencies(sql, yield* locate(id, query), query)
  })

  const graph = Effect.fn("JobQueue.graph")(function* (id: string, options?: InApp) {
    return yield* selectGraph(sql, (yield* locate(id, options)).appId, id)
  })

  return { signal, steps, dependencies, graph }
})
