import { Event, Name, Page, Partition } from "@pinwork/domain"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { about, ofApp, paged } from "../internal/endpoint.ts"
import { badBody, conflict, notFound } from "../internal/problems.ts"

const ofLog = { ...ofApp, partition: Schema.optional(Partition.PartitionNumber) }
const named = { params: { name: Name }, query: ofLog }

/** The routes of saved positions. */
export class Consumers extends HttpApiGroup.make("consumers")
  .add(
    HttpApiEndpoint.put("put", "/v1/consumers/:name", {
      ...named,
      payload: Event.Checkpoint,
      success: Event.Consumer,
      error: [...badBody, notFound, conflict]
    }).annotateMerge(about("write", "Save a position", "With `expect`, only if that is the position saved now.")),

    HttpApiEndpoint.get("get", "/v1/consumers/:name", {
      ...named,
      success: Event.Consumer,
      error: notFound
    }).annotateMerge(about("read", "Read a position and its lag")),

    HttpApiEndpoint.get("list", "/v1/consumers", {
      query: { ...ofLog, ...paged },
      success: Page.Page(Event.Consumer),
      error: notFound
    }).annotateMerge(about("read", "List consumers")),

    HttpApiEndpoint.delete("remove", "/v1/consumers/:name", { ...named, error: notFound }).annotateMerge(
      about("write", "Forget a consumer")
    )
  )
  .annotate(OpenApi.Description, "How far each named reader has come. With `app`, the names are that application's.") {}
