import { Canary, Name, Page } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { about, batchOf, created, idempotent, inApp, optionalBody, paged } from "../internal/endpoint.ts"
import { badBody, badDocument, conflict, digestCollision, notFound, refMoved } from "../internal/problems.ts"

const params = { ...inApp, ref: Name }

const ending = {
  params,
  headers: idempotent,
  payload: Canary.EndRequest,
  success: Canary.Canary,
  error: [...badBody, notFound, conflict]
} as const

/** The routes of canaries. */
export class Canaries extends HttpApiGroup.make("canaries")
  .add(
    HttpApiEndpoint.post("start", "/v1/apps/:app/refs/:ref/canary", {
      params,
      headers: idempotent,
      payload: Canary.Request,
      success: created(Canary.Canary),
      error: [...badDocument, notFound, conflict, refMoved, digestCollision]
    }).annotateMerge(
      about(
        "write",
        "Start a canary",
        "Give one of `document` and `address`. The steps default to 10, 25 and 50 percent, each with 5 minutes and 100 " +
          "successes, and the deadline to 24 hours. The ref does not move until the promotion."
      )
    ),

    HttpApiEndpoint.get("get", "/v1/apps/:app/refs/:ref/canary", {
      params,
      query: { id: Schema.optional(Canary.CanaryId) },
      success: Canary.Canary,
      error: notFound
    }).annotateMerge(about("read", "Read a ref's canary", "The newest, or the one with `id`.")),

    HttpApiEndpoint.get("list", "/v1/apps/:app/refs/:ref/canaries", {
      params,
      query: paged,
      success: Page.Page(Canary.Canary),
      error: notFound
    }).annotateMerge(about("read", "List a ref's canaries", "Newest first.")),

    HttpApiEndpoint.post("promote", "/v1/apps/:app/refs/:ref/canary/promote", ending)
      .annotateMerge(about("write", "Promote a canary", "Rolls its candidate out now."))
      .annotateMerge(optionalBody),

    HttpApiEndpoint.post("abort", "/v1/apps/:app/refs/:ref/canary/abort", ending)
      .annotateMerge(about("write", "Abort a canary", "Its unfinished jobs go back to the stable config."))
      .annotateMerge(optionalBody),

    HttpApiEndpoint.post("report", "/v1/apps/:app/refs/:ref/canary/outcomes", {
      params,
      payload: Schema.Struct({ items: batchOf(Canary.Outcome) }),
      success: Schema.Struct({ count: Schema.Int }),
      error: [...badBody, notFound]
    }).annotateMerge(
      about(
        "write",
        "Report outcomes",
        "For readers that are not jobs. An outcome counts if its `address` is its subject's side of a running canary, " +
          "and a subject counts one failure, and one success in each step. `count` says how many did. Repeating is safe."
      )
    )
  )
  .annotate(OpenApi.Description, "A new config on trial, on a share of a ref's work.") {}
