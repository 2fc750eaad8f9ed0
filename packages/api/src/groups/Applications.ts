import { Address, Application, Page, Partition } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { about, created, inApp, optionalBody, paged } from "../internal/endpoint.ts"
import { badBody, conflict, notFound } from "../internal/problems.ts"

const Settings = Schema.Struct({
  hash: Schema.optionalKey(Address.Algorithm),
  partition: Schema.optionalKey(Partition.PartitionNumber)
})

/** The routes of applications. */
export class Applications extends HttpApiGroup.make("apps")
  .add(
    HttpApiEndpoint.put("ensure", "/v1/apps/:app", {
      params: inApp,
      payload: Settings,
      success: [Application.Application, created(Application.Application)],
      error: [...badBody, conflict]
    })
      .annotateMerge(
        about("admin", "Create an application", "Its hash algorithm and its partition are fixed from then on.")
      )
      .annotateMerge(optionalBody),

    HttpApiEndpoint.get("list", "/v1/apps", {
      query: paged,
      success: Page.Page(Application.Application),
      error: notFound
    }).annotateMerge(about("read", "List applications")),

    HttpApiEndpoint.get("get", "/v1/apps/:app", {
      params: inApp,
      success: Application.Application,
      error: notFound
    }).annotateMerge(about("read", "Read an application")),

    HttpApiEndpoint.get("partitions", "/v1/partitions", {
      success: Schema.Struct({ items: Schema.Array(Partition.Partition) })
    }).annotateMerge(about("monitor", "List partitions", "The schemas that hold the applications, from 0.")),

    HttpApiEndpoint.delete("remove", "/v1/apps/:app", { params: inApp, error: [notFound, conflict] }).annotateMerge(
      about("admin", "Delete an application", "Removes all that it owns. `default` cannot be deleted.")
    )
  )
  .annotate(OpenApi.Description, "Tenants. Each owns its configs, refs and jobs, and shares none.") {}
