import { describe, expect, it } from "vitest"
import { render } from "../src/internal/render.ts"
import { gateway, onAws, onCloudflare, worker } from "./samples.ts"

const ofType = (template, type) =>
  Object.entries(template.Resources).filter(([, resource]) => resource.Type === `AWS::${type}`)

describe("rendering", () => {
  it("gives a Worker its wrangler.json", () => {
    const file = { name: "checkout", account_id: worker.accountId }
    expect(render({ _tag: "CloudflareWorker", ...worker }).success).toEqual(file)
    expect(render({ _tag: "WebService", ...onCloudflare }).success).toEqual({
      ...file,
      workers_dev: true,
      observability: { enabled: true }
    })
  })

  it("hides a Worker that is behind another, and tails it to its monitor", () => {
    const ingress = { ...onCloudflare.ingress, workerName: "edge" }
    const monitor = { ...onCloudflare.monitor, workerName: "logs" }
    expect(render({ _tag: "WebService", ...onCloudflare, ingress, monitor }).success).toMatchObject({
      workers_dev: false,
      tail_consumers: [{ service: "logs" }]
    })
  })

  it("gives a gateway a resource for each segment, and its method on the last", () => {
    const root = { "Fn::GetAtt": ["Api", "RootResourceId"] }
    expect(render({ _tag: "AwsApiGateway", ...gateway }).success.Resources).toMatchObject({
      Api: { Properties: { Name: "shop" } },
      Path1: { Properties: { ParentId: root, PathPart: "orders" } },
      Path2: { Properties: { ParentId: { Ref: "Path1" }, PathPart: "{id}" } },
      Method: { Properties: { ResourceId: { Ref: "Path2" }, HttpMethod: "GET" } },
      Stage: { Properties: { StageName: "prod" } }
    })
    const atRoot = render({ _tag: "AwsApiGateway", ...gateway, path: "/" }).success
    expect(atRoot.Resources.Method.Properties.ResourceId).toEqual(root)
  })

  it("deploys a gateway again when its method changes", () => {
    const deployment = (method) =>
      ofType(render({ _tag: "AwsApiGateway", ...gateway, method }).success, "ApiGateway::Deployment")[0][0]
    expect(deployment("GET")).toBe(deployment("GET"))
    expect(deployment("GET")).not.toBe(deployment("PUT"))
  })

  it("joins a service's gateway, function and alarm, in its region only", () => {
    const { Resources, Rules } = render({ _tag: "WebService", ...onAws }).success
    const fn = "lambda:us-east-1:${AWS::AccountId}:function:orders"
    expect(Resources.Method.Properties.Integration.Uri["Fn::Sub"]).toContain(`${fn}/invocations`)
    expect(Resources.Permission.Properties.FunctionName["Fn::Sub"]).toContain(fn)
    expect(Resources.ServerErrors.Properties.Dimensions).toEqual([{ Name: "ApiName", Value: "shop" }])
    expect(Rules.Region.Assertions[0].Assert["Fn::Equals"]).toEqual([{ Ref: "AWS::Region" }, "us-east-1"])
  })

  it("gives the alarm the dimensions that the gateway reports, whatever the monitor's", () => {
    const dimensionsOf = (gatewayName, ...names) =>
      render({
        _tag: "WebService",
        ...onAws,
        ingress: { ...onAws.ingress, gatewayName },
        monitor: { ...onAws.monitor, dimensions: names.map((name) => ({ name, value: "other" })) }
      }).success.Resources.ServerErrors.Properties.Dimensions.map(({ Name, Value }) => [Name, Value])
    expect(dimensionsOf("shop", "FunctionName")).toEqual([["ApiName", "shop"]])
    expect(dimensionsOf("café", "Stage", "Method")).toEqual([
      ["ApiName", "caf"],
      ["Stage", "prod"]
    ])
    expect(dimensionsOf("店")).toEqual([["ApiName", { Ref: "Api" }]])
  })

  it("refuses a stored monitor in another account, whose name would mean another Worker", () => {
    const monitor = { ...onCloudflare.monitor, accountId: "f".repeat(32) }
    expect(render({ _tag: "WebService", ...onCloudflare, monitor }).failure).toMatchObject({
      retry: false,
      message: expect.stringContaining("another account")
    })
  })

  it("refuses a name that CloudFormation would replace with a secret", () => {
    expect(render({ _tag: "AwsApiGateway", ...gateway, gatewayName: "{{resolve:ssm:key}}" }).failure).toMatchObject({
      retry: false,
      message: expect.stringContaining("{{resolve:")
    })
  })
})
