import { Job, Page } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import {
  about,
  addedBody,
  batchOf,
  created,
  idempotent,
  inApp,
  ofApp,
  paged,
  upgradable
} from "../internal/endpoint.ts"
import { jobFilter } from "../internal/jobFilter.ts"
import { badBody, badDocument, conflict, notFound } from "../internal/problems.ts"
import * as Reading from "../Reading.ts"

const params = { ...inApp, id: Job.JobId }

const Duplicate = Schema.Struct({ ...Job.Job.fields, duplicate: Schema.Literal(true) }).annotate({
  identifier: "DuplicateJob"
})

const bulk = { params: inApp, success: Schema.Struct({ count: Schema.Int }), error: [...badBody, notFound] } as const

const searching = "A page of a search may be empty and still have a `next`."
const inBatches = "Works in batches, and can be repeated if it breaks off. With `dryRun`, only counts."

/** The routes of jobs. */
export class Jobs extends HttpApiGroup.make("jobs")
  .add(
    HttpApiEndpoint.post("enqueue", "/v1/apps/:app/jobs", {
      params: inApp,
      headers: idempotent,
      payload: Job.Request,
      success: [Duplicate, created(Job.Job)],
      error: [...badDocument, notFound, conflict]
    }).annotateMerge(
      about("write", "Enqueue a job", "Answers 200 with `duplicate` when `key` meets an unfinished job.")
    ),

    HttpApiEndpoint.post("enqueueMany", "/v1/apps/:app/jobs/batch", {
      params: inApp,
      headers: idempotent,
      payload: Schema.Struct({ items: batchOf(Job.Request) }),
      success: created(Schema.Struct({ items: Schema.Array(Job.Receipt) })),
      error: [...badDocument, notFound, conflict]
    }).annotateMerge(about("write", "Enqueue many jobs", "All or none. Results are in order.")),

    HttpApiEndpoint.get("get", "/v1/apps/:app/jobs/:id", {
      params,
      query: upgradable,
      success: Reading.Job,
      error: notFound
    }).annotateMerge(about("read", "Read a job")),

    HttpApiEndpoint.get("logs", "/v1/apps/:app/jobs/:id/logs", {
      params,
      success: Schema.Struct({ items: Schema.Array(Job.LogLine) }),
      error: notFound
    }).annotateMerge(about("read", "Read a job's log lines", "Oldest first.")),

    HttpApiEndpoint.get("list", "/v1/apps/:app/jobs", {
      params: inApp,
      query: { ...jobFilter, ...upgradable, ...paged },
      success: Page.Page(Reading.Job),
      error: notFound
    }).annotateMerge(about("read", "List jobs", `Newest first. ${searching}`)),

    HttpApiEndpoint.get("listAll", "/v1/jobs", {
      query: { ...ofApp, ...jobFilter, ...upgradable, ...paged },
      success: Page.Page(Reading.Job),
      error: notFound
    }).annotateMerge(
      about("read", "List the jobs of every application", `Newest first. \`app\` narrows it to one. ${searching}`)
    ),

    HttpApiEndpoint.post("cancel", "/v1/apps/:app/jobs/:id/cancel", {
      params,
      success: Job.Job,
      error: [...badBody, notFound, conflict]
    }).annotateMerge(about("write", "Cancel a job", "A running one loses its lease.")),

    HttpApiEndpoint.post("retry", "/v1/apps/:app/jobs/:id/retry", {
      params,
      payload: addedBody(Job.Retry),
      success: Job.Job,
      error: [...badBody, notFound, conflict]
    }).annotateMerge(about("write", "Retry a job", "Takes a failed, cancelled or quarantined one.")),

    HttpApiEndpoint.post("run", "/v1/apps/:app/jobs/:id/run", {
      params,
      success: Job.Job,
      error: [...badBody, notFound, conflict]
    }).annotateMerge(about("write", "Make a job due now", "Takes one that is delayed, or waits for a retry.")),

    HttpApiEndpoint.post("retryMany", "/v1/apps/:app/jobs/retry", { ...bulk, payload: Job.RetryFilter }).annotateMerge(
      about("write", "Retry many jobs", `Skips those whose \`key\` has been taken since. ${inBatches}`)
    ),

    HttpApiEndpoint.post("cancelMany", "/v1/apps/:app/jobs/cancel", {
      ...bulk,
      payload: Job.CancelFilter
    }).annotateMerge(about("write", "Cancel many jobs", inBatches)),

    HttpApiEndpoint.post("deleteMany", "/v1/apps/:app/jobs/delete", {
      ...bulk,
      payload: Job.DeleteFilter
    }).annotateMerge(about("write", "Erase finished jobs", inBatches))
  )
  .annotate(OpenApi.Description, "Work to do, pinned to the exact config that it was made for.") {}
