import { Address, Config, Issue, Job, Page } from "@pinwork/domain"
import { Json } from "@pinwork/domain/internal"
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Schema from "effect/Schema"
import { about, batchOf, conditional, created, inApp, paged, upgradable } from "../internal/endpoint.ts"
import { badBody, badDocument, digestCollision, notFound } from "../internal/problems.ts"
import * as Reading from "../Reading.ts"

/** One config of a batch, with the address that its sender computed, if it did. */
export const Upload = Schema.Struct({ document: Config.Input, address: Schema.optionalKey(Address.Address) }).annotate({
  identifier: "Upload"
})
export type Upload = typeof Upload.Type

/** What became of one config of a batch. */
export const UploadResult = Schema.Union([
  Config.Receipt,
  Schema.Struct({
    error: Schema.Struct({
      code: Schema.Literals([
        "invalid-request",
        "invalid-document",
        "unknown-kind",
        "unknown-version",
        "too-large",
        "digest-collision",
        "address-mismatch"
      ]),
      detail: Schema.String,
      issues: Schema.optionalKey(Schema.Array(Issue.Issue))
    })
  })
]).annotate({ identifier: "UploadResult" })
export type UploadResult = typeof UploadResult.Type

const PatchOperation = Schema.Union([
  Schema.Struct({ op: Schema.Literals(["add", "replace"]), path: Schema.String, value: Json }),
  Schema.Struct({ op: Schema.Literal("remove"), path: Schema.String })
]).annotate({ identifier: "PatchOperation" })

/** The routes of configs. */
export class Configs extends HttpApiGroup.make("configs")
  .add(
    HttpApiEndpoint.post("put", "/v1/apps/:app/configs", {
      params: inApp,
      payload: Config.Input,
      success: [Config.Receipt, created(Config.Receipt)],
      error: [...badDocument, notFound, digestCollision]
    }).annotateMerge(about("write", "Store a config", "Answers 201 if it is new, and 200 if it was stored already.")),

    HttpApiEndpoint.post("putMany", "/v1/apps/:app/configs/batch", {
      params: inApp,
      query: { dryRun: Schema.optional(Schema.Boolean) },
      payload: Schema.Struct({ items: batchOf(Upload) }),
      success: Schema.Struct({ items: Schema.Array(UploadResult) }),
      error: [...badBody, notFound]
    }).annotateMerge(
      about(
        "write",
        "Store many configs",
        "Items succeed or fail one by one. Results are in order. `dryRun` judges them and stores none."
      )
    ),

    HttpApiEndpoint.get("get", "/v1/apps/:app/configs/:address", {
      params: { ...inApp, address: Address.Address },
      query: upgradable,
      success: Reading.Config,
      error: notFound
    })
      .annotateMerge(about("read", "Read a config"))
      .annotateMerge(conditional),

    HttpApiEndpoint.get("list", "/v1/apps/:app/configs", {
      params: inApp,
      query: { kind: Schema.optional(Job.Kind), ...upgradable, ...paged },
      success: Page.Page(Reading.Config),
      error: notFound
    }).annotateMerge(about("read", "List configs")),

    HttpApiEndpoint.get("diff", "/v1/apps/:app/diff", {
      params: inApp,
      query: { from: Job.AddressOrRef, to: Job.AddressOrRef },
      success: Schema.Struct({ patch: Schema.Array(PatchOperation) }),
      error: notFound
    }).annotateMerge(about("read", "Compare two configs", "Each is an address or a ref. The patch follows RFC 6902."))
  )
  .annotate(OpenApi.Description, "Documents stored once, under the hash of their content.") {}
