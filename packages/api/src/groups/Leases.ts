import { Issue, Job, Lease, Page, Timestamp, Workflow } from "@pinwork/domain"
import * as HttpApi from "effect/http-api/HttpApi"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { about, addedBody, batchOf, optionalBody, paged } from "../internal/endpoint.ts"
import { badBody, badDocument, conflict, leaseLost } from "../internal/problems.ts"

const params = { lease: Schema.String }

/** Why one item of a batch was refused: what its own route would have answered. */
const refusal = {
  code: Schema.optionalKey(Schema.Literals(["lease-lost", "invalid-request", "too-large"])),
  detail: Schema.optionalKey(Schema.String),
  issues: Schema.optionalKey(Schema.Array(Issue.Issue))
}

const SettlementResult = Schema.Struct({ settled: Schema.Boolean, ...refusal }).annotate({
  identifier: "SettlementResult"
})

const HeartbeatResult = Schema.Struct({
  renewed: Schema.Boolean,
  expiresAt: Schema.optionalKey(Timestamp),
  ...refusal
}).annotate({ identifier: "HeartbeatResult" })

const oneByOne = "Items succeed or fail one by one. Results are in order. Safe to repeat."

/** The routes of workers. */
export class Leases extends HttpApiGroup.make("leases")
  .add(
    HttpApiEndpoint.post("acquire", "/v1/leases", {
      payload: Lease.Request,
      success: Schema.Struct({ items: Schema.Array(Lease.Lease) }),
      error: badDocument
    })
      .annotateMerge(about("lease", "Lease jobs", "With `waitMs`, waits for one. A client that hangs up takes none."))
      .annotateMerge(optionalBody),

    HttpApiEndpoint.post("heartbeatMany", "/v1/leases/heartbeat", {
      payload: Schema.Struct({ items: batchOf(Lease.Heartbeat) }),
      success: Schema.Struct({ items: Schema.Array(HeartbeatResult) }),
      error: badBody
    }).annotateMerge(about("lease", "Renew many leases", oneByOne)),

    HttpApiEndpoint.post("settleMany", "/v1/leases/settle", {
      payload: Schema.Struct({ items: batchOf(Lease.Settlement) }),
      success: Schema.Struct({ items: Schema.Array(SettlementResult) }),
      error: badBody
    }).annotateMerge(about("lease", "Complete, fail and snooze many jobs", oneByOne)),

    HttpApiEndpoint.post("heartbeat", "/v1/leases/:lease/heartbeat", {
      params,
      payload: addedBody(Lease.Report),
      success: Schema.Struct({ expiresAt: Timestamp }),
      error: [...badBody, leaseLost]
    }).annotateMerge(
      about("lease", "Renew a lease", "It then lasts its `leaseMs` again. It can carry `progress` and `logs`.")
    ),

    HttpApiEndpoint.post("complete", "/v1/leases/:lease/complete", {
      params,
      payload: Schema.Struct({ result: Schema.optionalKey(Schema.Json) }),
      error: [...badDocument, leaseLost]
    })
      .annotateMerge(about("lease", "Complete a job", "Safe to repeat."))
      .annotateMerge(optionalBody),

    HttpApiEndpoint.post("fail", "/v1/leases/:lease/fail", {
      params,
      payload: Lease.Failure,
      error: [...badBody, leaseLost]
    }).annotateMerge(
      about(
        "lease",
        "Fail an attempt",
        "Unless `retry` is false or the attempts are used up, the job runs again after `delayMs` or its backoff. " +
          "Safe to repeat."
      )
    ),

    HttpApiEndpoint.post("snooze", "/v1/leases/:lease/snooze", {
      params,
      payload: Schema.Struct({ delayMs: Job.DelayMs }),
      error: [...badBody, leaseLost]
    }).annotateMerge(about("lease", "Put a job off", "Uses no attempt. Safe to repeat.")),

    HttpApiEndpoint.put("saveStep", "/v1/leases/:lease/steps/:name", {
      params: { ...params, name: Workflow.StepName },
      payload: Workflow.StepResult,
      success: Schema.Struct({ result: Schema.Json }),
      error: [...badDocument, leaseLost, conflict]
    })
      .annotateMerge(about("lease", "Save a step", "The first result stays, and is the answer. Safe to repeat."))
      .annotateMerge(optionalBody),

    HttpApiEndpoint.post("sleep", "/v1/leases/:lease/sleep", {
      params,
      payload: Workflow.Sleep,
      error: [...badBody, leaseLost]
    }).annotateMerge(
      about("lease", "Sleep", "A snooze after which `name` is among the job's `steps`. Safe to repeat.")
    ),

    HttpApiEndpoint.post("wait", "/v1/leases/:lease/wait", {
      params,
      payload: Workflow.Wait,
      error: [...badBody, leaseLost]
    }).annotateMerge(
      about("lease", "Wait for a signal", "Gives the job back until it has come, and uses no attempt. Safe to repeat.")
    ),

    HttpApiEndpoint.get("dependencies", "/v1/leases/:lease/dependencies", {
      params,
      query: paged,
      success: Page.Page(Job.Job),
      error: [leaseLost, conflict]
    }).annotateMerge(
      about("lease", "List the leased job's dependencies", "Oldest first, with their states and results.")
    )
  )
  .annotate(HttpApi.RedactedNames, { params: ["lease"] })
  .annotate(OpenApi.Description, "Work jobs from any language. Each lease is one attempt, fenced by its token.") {}
