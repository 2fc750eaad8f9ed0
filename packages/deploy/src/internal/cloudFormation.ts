import type * as Schema from "effect/Schema"
import { createHash } from "node:crypto"
import type * as Aws from "./aws.ts"

type Gateway = Schema.Struct.Type<typeof Aws.gateway>
type Lambda = Schema.Struct.Type<typeof Aws.lambda>
type CloudWatch = Schema.Struct.Type<typeof Aws.cloudWatch>

const RestApiId = { Ref: "Api" }

/** The resource that the first `depth` segments of the path lead to. */
const resourceAt = (depth: number): Schema.Json =>
  depth === 0 ? { "Fn::GetAtt": ["Api", "RootResourceId"] } : { Ref: `Path${depth}` }

const gatewayResources = (gateway: Gateway, method: Schema.JsonObject): Schema.JsonObject => {
  const segments = gateway.path.split("/").filter((segment) => segment !== "")
  const paths = segments.map((PathPart, depth): [string, Schema.Json] => [
    `Path${depth + 1}`,
    { Type: "AWS::ApiGateway::Resource", Properties: { RestApiId, ParentId: resourceAt(depth), PathPart } }
  ])
  // A deployment is a snapshot, taken again only when its logical id changes.
  const snapshot = createHash("sha256")
    .update(JSON.stringify([gateway.method, gateway.path, method]))
    .digest("hex")
  const deployment = `Deployment${snapshot.slice(0, 8)}`
  return {
    Api: { Type: "AWS::ApiGateway::RestApi", Properties: { Name: gateway.gatewayName } },
    ...Object.fromEntries(paths),
    Method: {
      Type: "AWS::ApiGateway::Method",
      Properties: {
        RestApiId,
        ResourceId: resourceAt(segments.length),
        HttpMethod: gateway.method,
        AuthorizationType: "NONE",
        ...method
      }
    },
    [deployment]: { Type: "AWS::ApiGateway::Deployment", DependsOn: ["Method"], Properties: { RestApiId } },
    Stage: {
      Type: "AWS::ApiGateway::Stage",
      Properties: { RestApiId, DeploymentId: { Ref: deployment }, StageName: gateway.stageName }
    }
  }
}

// A template cannot choose its region, but it can refuse any other.
const onlyIn = (region: string): Schema.Json => ({
  Region: {
    Assertions: [
      { Assert: { "Fn::Equals": [{ Ref: "AWS::Region" }, region] }, AssertDescription: `Deploy this in ${region}` }
    ]
  }
})

const template = (region: string | undefined, Resources: Schema.JsonObject): Schema.JsonObject => ({
  AWSTemplateFormatVersion: "2010-09-09",
  ...(region !== undefined && { Rules: onlyIn(region) }),
  Resources
})

/** The template of a gateway with nothing behind it yet, whose method answers 200 by itself. */
export const gatewayTemplate = (gateway: Gateway): Schema.JsonObject =>
  template(
    gateway.region,
    gatewayResources(gateway, {
      Integration: {
        Type: "MOCK",
        RequestTemplates: { "application/json": '{"statusCode":200}' },
        IntegrationResponses: [{ StatusCode: "200" }]
      },
      MethodResponses: [{ StatusCode: "200" }]
    })
  )

/**
 * An alarm sees only a metric with exactly its dimensions, so they are the gateway's, and the monitor says only whether
 * to narrow them to the stage. The stage has one method, so nothing narrower would differ.
 */
const dimensionsOf = ({ gatewayName, stageName }: Gateway, { dimensions }: CloudWatch): Schema.Json => [
  // API Gateway reports a name without its non-ASCII characters, and the API's id if that leaves nothing.
  { Name: "ApiName", Value: gatewayName.replace(/\P{ASCII}/gu, "") || RestApiId },
  ...(dimensions.some(({ name }) => name === "Stage") ? [{ Name: "Stage", Value: stageName }] : [])
]

/** The template of a gateway in front of an existing function, with an alarm on its server errors. */
export const serviceTemplate = (lambda: Lambda, gateway: Gateway, monitor: CloudWatch): Schema.JsonObject => {
  // The catalog lets no `$` into a region or a function's name, so `Fn::Sub` reads them as text.
  const arn = (rest: string): string => `arn:\${AWS::Partition}:${rest}`
  const fn = arn(`lambda:${lambda.region}:\${AWS::AccountId}:function:${lambda.name}`)
  const invocation = arn(`apigateway:${lambda.region}:lambda:path/2015-03-31/functions/${fn}/invocations`)
  return template(gateway.region ?? lambda.region, {
    ...gatewayResources(gateway, {
      Integration: { Type: "AWS_PROXY", IntegrationHttpMethod: "POST", Uri: { "Fn::Sub": invocation } }
    }),
    Permission: {
      Type: "AWS::Lambda::Permission",
      Properties: {
        Action: "lambda:InvokeFunction",
        FunctionName: { "Fn::Sub": fn },
        Principal: "apigateway.amazonaws.com",
        SourceArn: { "Fn::Sub": arn("execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*") }
      }
    },
    ServerErrors: {
      Type: "AWS::CloudWatch::Alarm",
      Properties: {
        Namespace: "AWS/ApiGateway",
        MetricName: "5XXError",
        Dimensions: dimensionsOf(gateway, monitor),
        Statistic: "Sum",
        Period: 60,
        EvaluationPeriods: 1,
        Threshold: 0,
        ComparisonOperator: "GreaterThanThreshold",
        TreatMissingData: "notBreaching"
      }
    }
  })
}
