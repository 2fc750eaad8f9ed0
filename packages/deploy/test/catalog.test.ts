import { describe, expect, it } from "@effect/vitest"
import { Address, Sum } from "@pinwork/domain"
import { Effect, Result } from "effect"
import { Configs, Jobs } from "../src/index.ts"
import { gateway, onAws, onCloudflare, worker } from "./samples.ts"

const Everything = Sum.make(Configs, Jobs)
const withoutWriteRules = { variants: Everything.variants.map((variant) => ({ ...variant, writeRules: [] })) }
const hasher = await Effect.runPromise(Address.hasher)
const faultsOf = (kind, data) => Sum.validate(Everything, { kind, data }).failure?.issues.map(({ path }) => path) ?? []

describe("the built-in catalog", () => {
  // Each is stored in somebody's database: a change here is a change of format.
  it.each([
    ["CloudflareWorker", worker, "xxh3:f63994786ec0295c:119"],
    ["AwsApiGateway", gateway, "xxh3:e15064daaa9794f2:122"],
    ["WebService", onAws, "xxh3:e20d18004690f172:307"],
    ["WebService", onCloudflare, "xxh3:b44501249bb8b3de:377"],
    ["SendVerificationEmail", { email: "ada@example.com", verificationCode: "493817" }, "xxh3:00f34841aa699832:107"],
    ["ProcessMetricsUpload", { storageId: "default", path: "a/b.jsonl" }, "xxh3:7b998138bc4243ad:93"],
    ["RenderDeployment", {}, "xxh3:c0f46a7cc084f578:49"]
  ])("keeps the address of a %s", (_tag, fields, address) => {
    const document = Result.getOrThrow(Sum.encode(Everything, { _tag, ...fields }))
    expect(Result.getOrThrow(hasher.document("xxh3", document))).toBe(address)
  })

  for (const { kind, versions } of Everything.variants) {
    for (const [index, { schema }] of versions.entries()) {
      it.prop(
        `reads any ${kind} of version ${index + 1} as a value that round-trips`,
        [schema],
        ([data]) => {
          const value = Result.getOrThrow(Sum.decode(Everything, { kind, version: index + 1, data }))
          const text = JSON.stringify(Result.getOrThrow(Sum.encode(withoutWriteRules, value)))
          expect(Sum.decode(Everything, JSON.parse(text)).success).toEqual(value)
        },
        { arbitrary: { seed: 1, runs: 50, maxDiscards: 5000 } }
      )
    }
  }

  it.each([
    ["CloudflareWorker", worker, "workerName", ["_a-1", "a".repeat(255)], ["", "-a", "A", "a\n", "a".repeat(256)]],
    ["CloudflareWorker", worker, "accountId", ["0".repeat(32)], ["A".repeat(32), "0".repeat(31), 1]],
    ["AwsApiGateway", gateway, "stageName", ["V_1-a", "a".repeat(128)], ["", "a.b", "a".repeat(129)]],
    ["AwsApiGateway", gateway, "method", ["ANY", "OPTIONS"], ["get", "TRACE"]],
    ["AwsApiGateway", gateway, "path", ["/", "/a.b_c:d,e-f/{proxy+}"], ["", "a", "/a/", "//", "/a{id}", "/{}", "/a b"]],
    ["AwsApiGateway", gateway, "region", ["us-gov-west-1", "xx-north-9"], ["us-east", "US-EAST-1", null]],
    ["ProcessMetricsUpload", {}, "path", ["a", "./..a/é b.jsonl"], ["", "/a", "..", "a/../b", "a/..", "..\\a", "a//b"]]
  ])("holds a %s to the rule of its $2", (kind, rest, field, accepted, refused) => {
    for (const value of accepted) expect(faultsOf(kind, { ...rest, [field]: value }), String(value)).toEqual([])
    for (const value of refused) {
      expect(faultsOf(kind, { ...rest, [field]: value }), String(value)).toEqual([`/data/${field}`])
    }
  })

  it("names the parts of a service that are on another cloud", () => {
    expect(faultsOf("WebService", { ...onAws, monitor: onCloudflare.monitor })).toEqual(["/data/monitor/type"])
    expect(faultsOf("WebService", { ...onAws, platform: onCloudflare.platform })).toEqual([
      "/data/ingress/type",
      "/data/monitor/type"
    ])
  })

  const named = (workerName) =>
    Object.fromEntries(Object.entries(onCloudflare).map(([part, fields]) => [part, { ...fields, workerName }]))
  const elsewhere = (part) => ({ ...onCloudflare, [part]: { ...onCloudflare[part], accountId: "f".repeat(32) } })
  const watching = (length) => ({
    ...onAws,
    monitor: { ...onAws.monitor, dimensions: Array.from({ length }, (_, n) => ({ name: `n${n}`, value: "v" })) }
  })

  it.each([
    ["/data/path", "AwsApiGateway", { ...gateway, path: "/{proxy+}/x" }],
    ["/data/ingress/path", "WebService", { ...onAws, ingress: { ...onAws.ingress, path: "/{proxy+}/x" } }],
    ["/data/monitor/dimensions", "WebService", watching(31)],
    ["/data/workerName", "CloudflareWorker", { ...worker, workerName: "shop-" }],
    ["/data/monitor/workerName", "WebService", { ...onCloudflare, monitor: named("shop-").monitor }],
    ["/data/platform/workerName", "WebService", named("a".repeat(64))],
    ["/data/monitor/accountId", "WebService", elsewhere("monitor")],
    ["/data/ingress/accountId", "WebService", elsewhere("ingress")]
  ])("refuses at %s a new %s that its provider would, and still reads a stored one", (path, kind, data) => {
    expect(faultsOf(kind, data)).toEqual([path])
    expect(Sum.decode(Configs, { kind, version: 1, data }).success).toEqual({ _tag: kind, ...data })
  })

  it("takes a service at its provider's limits", () => {
    const behindAnother = { ...named("a".repeat(64)), ingress: onCloudflare.ingress }
    for (const data of [watching(30), named("a".repeat(63)), behindAnother]) {
      expect(faultsOf("WebService", data)).toEqual([])
    }
  })

  it("reads an upload of version 1 as one in the default storage", () => {
    expect(Sum.decode(Jobs, { kind: "ProcessMetricsUpload", version: 1, data: { path: "a" } }).success).toEqual({
      _tag: "ProcessMetricsUpload",
      storageId: "default",
      path: "a"
    })
  })
})
