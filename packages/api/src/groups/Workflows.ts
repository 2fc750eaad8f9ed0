import { Job, Page, Workflow } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { about, inApp, optionalBody, paged } from "../internal/endpoint.ts"
import { badDocument, conflict, notFound } from "../internal/problems.ts"

const params = { ...inApp, id: Job.JobId }

/** The routes that signal a job, and show its steps and dependencies. */
export class Workflows extends HttpApiGroup.make("workflows")
  .add(
    HttpApiEndpoint.post("signal", "/v1/apps/:app/jobs/:id/signals/:name", {
      params: { ...params, name: Workflow.StepName },
      payload: Schema.Struct({ data: Schema.optionalKey(Schema.Json) }),
      success: Workflow.SignalReceipt,
      error: [...badDocument, notFound, conflict]
    })
      .annotateMerge(
        about(
          "write",
          "Send a job a signal",
          "One that comes before the wait is kept, and the first of a name stays. Safe to repeat."
        )
      )
      .annotateMerge(optionalBody),

    HttpApiEndpoint.get("steps", "/v1/apps/:app/jobs/:id/steps", {
      params,
      success: Schema.Struct({ items: Schema.Array(Workflow.Step) }),
      error: notFound
    }).annotateMerge(about("read", "List a job's steps, sleeps and signals", "In the order in which they ended.")),

    HttpApiEndpoint.get("dependencies", "/v1/apps/:app/jobs/:id/dependencies", {
      params,
      query: paged,
      success: Page.Page(Job.Job),
      error: [notFound, conflict]
    }).annotateMerge(about("read", "List a job's dependencies", "Oldest first. `conflict` if one of them is gone.")),

    HttpApiEndpoint.get("graph", "/v1/apps/:app/jobs/:id/graph", {
      params,
      success: Workflow.Graph,
      error: notFound
    }).annotateMerge(
      about("read", "Read the graph around a job", "Up to four levels of eight jobs, both before it and after it.")
    )
  )
  .annotate(OpenApi.Description, "Jobs that wait for jobs and for signals, and the steps that they have saved.") {}
