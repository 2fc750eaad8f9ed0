import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type { Configs, WebService } from "../Configs.ts"
import { gatewayTemplate, serviceTemplate } from "./cloudFormation.ts"
import { JobFailed } from "./JobFailed.ts"
import { serviceWrangler, wrangler } from "./wrangler.ts"

type Rendered = Result.Result<Schema.JsonObject, JobFailed>

const refuse = (message: string): Rendered => Result.fail(new JobFailed({ message, retry: false }))

// CloudFormation replaces such a text with a secret from the account, and has no way to escape it.
const literal = (template: Schema.JsonObject): Rendered =>
  JSON.stringify(template).includes("{{resolve:")
    ? refuse('A name in the config contains "{{resolve:", which CloudFormation would not take as text')
    : Result.succeed(template)

const renderService = ({ platform, ingress, monitor }: WebService): Rendered => {
  if (platform.type === "AwsLambda") {
    if (ingress.type === "AwsApiGateway" && monitor.type === "AwsCloudWatch") {
      return literal(serviceTemplate(platform, ingress, monitor))
    }
  } else if (ingress.type === "CloudflareWorker" && monitor.type === "CloudflareObservability") {
    return monitor.accountId === platform.accountId
      ? Result.succeed(serviceWrangler(platform, ingress, monitor))
      : refuse("The monitor is in another account, so the logs would go to the Worker of its name in the platform's")
  }
  return refuse("The service's parts are not all on one cloud")
}

/** A config as its provider's own file: a `wrangler.json` or a CloudFormation template. */
export const render = (config: Configs): Rendered => {
  switch (config._tag) {
    case "CloudflareWorker":
      return Result.succeed(wrangler(config))
    case "AwsApiGateway":
      return literal(gatewayTemplate(config))
    case "WebService":
      return renderService(config)
  }
}
