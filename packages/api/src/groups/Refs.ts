import { Canary, Job, Name, Page, Rollout } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import {
  about,
  batchOf,
  conditional,
  created,
  idempotent,
  ifMatch,
  inApp,
  paged,
  upgradable
} from "../internal/endpoint.ts"
import { badDocument, conflict, digestCollision, notFound, refMoved } from "../internal/problems.ts"
import * as Reading from "../Reading.ts"

const params = { ...inApp, ref: Name }

const RolloutRequest = Schema.Struct({
  ...Rollout.Request.fields,
  jobs: Schema.optionalKey(batchOf(Job.Request))
}).annotate({ identifier: "RolloutRequest" })

const RolloutReceipt = Schema.Struct({ ...Rollout.Rollout.fields, jobs: Schema.Array(Job.JobId) }).annotate({
  identifier: "RolloutReceipt"
})

/** The routes of refs and their rollouts. */
export class Refs extends HttpApiGroup.make("refs")
  .add(
    HttpApiEndpoint.post("rollout", "/v1/apps/:app/refs/:ref/rollouts", {
      params,
      headers: idempotent,
      payload: RolloutRequest,
      success: created(RolloutReceipt),
      error: [...badDocument, notFound, conflict, refMoved, digestCollision]
    })
      .annotateMerge(
        about(
          "write",
          "Roll out a config",
          "Give one of `document`, `address` and `rollout` (an earlier number: a rollback). `expect` is the number you " +
            "believe is current, or 0 if the ref must not exist. `jobs` are pinned to the config, in the same transaction."
        )
      )
      .annotateMerge(ifMatch),

    HttpApiEndpoint.get("get", "/v1/apps/:app/refs/:ref", {
      params,
      query: { ...upgradable, subject: Schema.optional(Canary.Subject) },
      success: Reading.Ref,
      error: notFound
    })
      .annotateMerge(
        about(
          "read",
          "Read a ref with its config",
          "While a canary runs, `document` and `address` are those of the side that `subject` is on."
        )
      )
      .annotateMerge(conditional),

    HttpApiEndpoint.get("list", "/v1/apps/:app/refs", {
      params: inApp,
      query: paged,
      success: Page.Page(Rollout.Rollout),
      error: notFound
    }).annotateMerge(about("read", "List refs", "Each item is a ref's newest rollout.")),

    HttpApiEndpoint.get("history", "/v1/apps/:app/refs/:ref/rollouts", {
      params,
      query: paged,
      success: Page.Page(Rollout.Rollout),
      error: notFound
    }).annotateMerge(about("read", "List a ref's rollouts", "Newest first.")),

    HttpApiEndpoint.delete("remove", "/v1/apps/:app/refs/:ref", { params, error: notFound })
      .annotateMerge(about("write", "Delete a ref", "Its history goes with it. Its numbers go on if it is made again."))
      .annotateMerge(ifMatch)
  )
  .annotate(OpenApi.Description, "Names that point to configs, and the numbered rollouts that move them.") {}
