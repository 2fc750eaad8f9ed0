import { Sum, Variant } from "@pinwork/domain"
import * as Schema from "effect/Schema"
import { cloudWatch, gateway, lambda } from "./internal/aws.ts"
import { worker } from "./internal/cloudflare.ts"
import * as Rules from "./internal/providerRules.ts"

/** A Worker in a Cloudflare account. */
export const CloudflareWorker = Variant.make("CloudflareWorker", worker).withWriteRule(Rules.worker)
export type CloudflareWorker = typeof CloudflareWorker.Type

/** One method of a stage of an AWS API Gateway. */
export const AwsApiGateway = Variant.make("AwsApiGateway", gateway).withWriteRule(Rules.gateway)
export type AwsApiGateway = typeof AwsApiGateway.Type

const typed = <const Type extends string, Fields extends Schema.Struct.Fields>(type: Type, fields: Fields) =>
  Schema.Struct({ type: Schema.Literal(type), ...fields })

const Parts = Schema.Struct({
  platform: Schema.Union([typed("AwsLambda", lambda), typed("CloudflareWorker", worker)]),
  ingress: Schema.Union([typed("AwsApiGateway", gateway), typed("CloudflareWorker", worker)]),
  monitor: Schema.Union([typed("AwsCloudWatch", cloudWatch), typed("CloudflareObservability", worker)])
})

const companions = {
  AwsLambda: { ingress: "AwsApiGateway", monitor: "AwsCloudWatch" },
  CloudflareWorker: { ingress: "CloudflareWorker", monitor: "CloudflareObservability" }
} as const

const onOneCloud = Schema.makeFilter((service: typeof Parts.Type) =>
  (["ingress", "monitor"] as const).flatMap((part) => {
    const expected = companions[service.platform.type][part]
    return service[part].type === expected
      ? []
      : [{ path: [part, "type"], issue: `Expected "${expected}": a service's parts are all on its platform's cloud` }]
  })
)

const providerFaults = ({ platform, ingress, monitor }: typeof Parts.Type): Schema.FilterOutput => [
  ...(ingress.type === "AwsApiGateway" ? Rules.under("ingress", Rules.gateway(ingress)) : []),
  ...(monitor.type === "AwsCloudWatch" ? Rules.under("monitor", Rules.cloudWatch(monitor)) : []),
  ...(platform.type === "CloudflareWorker" &&
  ingress.type === "CloudflareWorker" &&
  monitor.type === "CloudflareObservability"
    ? [
        ...Rules.under("platform", Rules.platform(platform, ingress)),
        ...Rules.under("ingress", Rules.companion(platform, ingress)),
        ...Rules.under("monitor", Rules.companion(platform, monitor))
      ]
    : [])
]

/** Where a service runs, how requests reach it and what watches it, all on one cloud. */
export const WebService = Variant.make("WebService", Parts.check(onOneCloud)).withWriteRule(providerFaults)
export type WebService = typeof WebService.Type

/** The built-in kinds of config. */
export const Configs = Sum.make(CloudflareWorker, AwsApiGateway, WebService)
export type Configs = Sum.Type<typeof Configs>
