import { Page, WorkerInfo } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import { about, ofApp, paged } from "../internal/endpoint.ts"
import { notFound } from "../internal/problems.ts"

/** The routes that tell who is working. */
export class Workers extends HttpApiGroup.make("workers")
  .add(
    HttpApiEndpoint.get("list", "/v1/workers", {
      query: { ...ofApp, ...WorkerInfo.Filter.fields, ...paged },
      success: Page.Page(WorkerInfo.WorkerInfo),
      error: notFound
    }).annotateMerge(
      about(
        "read",
        "List workers",
        "The live ones, unless `state` says otherwise. With `job`, only those that could take that job of `app`."
      )
    ),

    HttpApiEndpoint.get("get", "/v1/workers/:worker", {
      params: { worker: WorkerInfo.Id },
      query: ofApp,
      success: WorkerInfo.WorkerInfo,
      error: notFound
    }).annotateMerge(about("read", "Read a worker", "By the id that a job or one of its errors gives."))
  )
  .annotate(OpenApi.Description, "Who is working jobs, and who did.") {}
