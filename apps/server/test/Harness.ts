import { Catalog, Email, Sum, Variant } from "@pinwork/domain"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Context, Effect, Layer, Metric, Redacted, Schema } from "effect"
import { HttpServer } from "effect/http"
import * as Http from "node:http"
import * as Net from "node:net"
import { expect } from "vitest"
import * as PartitionedDatabase from "../../../packages/partitions/test/PartitionedDatabase.ts"
import { Server } from "../src/index.ts"

export const Worker = Variant.make("CloudflareWorker", { workerName: Schema.NonEmptyString, accountId: Schema.String })
export const Webhook = Variant.make("Webhook", { url: Schema.String }).next(
  { url: Schema.String, retries: Schema.Int },
  (v1) => ({ ...v1, retries: 3 })
)
export const Blob = Variant.make("Blob", { value: Schema.Json })
export const Mail = Variant.make("Mail", { to: Email })
export const Resize = Variant.make("Resize", { size: Schema.Int }).next({ width: Schema.Int }, ({ size }) => ({
  width: size
}))
export const Ping = Variant.make("Ping")

export const catalog = Catalog.make({ configs: Sum.make(Worker, Webhook, Blob), jobs: Sum.make(Mail, Resize, Ping) })

export const checkout = {
  kind: "CloudflareWorker",
  version: 1,
  data: { accountId: "0123456789abcdef0123456789abcdef", workerName: "checkout" }
}
export const webhook = (url) => ({ kind: "Webhook", version: 1, data: { url } })
export const ping = { payload: { kind: "Ping" } }
export const adminToken = "an-admin-token"

/** Repeats a read until it shows what is awaited. */
export const until = (read, isDone) =>
  Effect.flatMap(read, (value) =>
    isDone(value) ? Effect.succeed(value) : Effect.delay(until(read, isDone), "10 millis")
  )

/** Calls a server as a client in another language would: bytes out, bytes back. */
export const caller = (url, defaults) => {
  const call = (method, path, body?, headers = {}) =>
    Effect.callback((resume) => {
      const raw = body === undefined || typeof body === "string" || body instanceof Uint8Array
      const all = { ...(body !== undefined && { "content-type": "application/json" }), ...defaults, ...headers }
      const { hostname, port } = new URL(url)
      const options = {
        hostname,
        port,
        path,
        method,
        headers: Object.fromEntries(Object.entries<string>(all).filter(([, value]) => value !== undefined))
      }
      const request = Http.request(options, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString()
        const json = text !== "" && /json/.test(response.headers["content-type"] ?? "") ? JSON.parse(text) : undefined
        resume(Effect.succeed({ status: response.statusCode, headers: response.headers, text, body: json }))
      })
      request.on("error", (error) => resume(Effect.die(error))).end(raw ? body : JSON.stringify(body))
      return Effect.sync(() => request.destroy())
    })
  const as = (token) => caller(url, token === undefined ? {} : { authorization: `Bearer ${token}` })
  const metrics = Effect.map(call("GET", "/metrics"), ({ text }) =>
    Object.fromEntries(Array.from(text.matchAll(/^([^#].*) (\S+)$/gm), ([, series, value]) => [series, Number(value)]))
  )
  let apps = 0
  return {
    url,
    headers: defaults,
    call,
    metrics,
    /** Waits until exactly this many long polls and streams are open. */
    waitingFor: (count) => until(metrics, (samples) => samples.pinwork_http_requests_waiting === count),
    /** A caller with a new token. */
    issue: (request) =>
      Effect.map(call("POST", "/v1/tokens", request), ({ body }) => ({ ...as(body.token), id: body.id })),
    get: (path, headers?) => call("GET", path, undefined, headers),
    post: (path, body?, headers?) => call("POST", path, body, headers),
    put: (path, body?, headers?) => call("PUT", path, body, headers),
    delete: (path) => call("DELETE", path),
    as,
    /** The path of a new application. */
    app: Effect.suspend(() => {
      const path = `/v1/apps/app-${new URL(url).port}-${++apps}`
      return Effect.as(call("PUT", path), path)
    })
  }
}

/** A server on a free loopback port, for as long as the scope lasts. */
export const serve = Effect.fnUntraced(function* ({ adminToken: token, ...options } = {}) {
  const services = yield* Server.layer({
    catalog,
    host: "127.0.0.1",
    port: 0,
    // Whatever holds a shutdown up then fails its test, instead of being cut off unnoticed.
    shutdownTimeout: "1 hour",
    adminToken: token === undefined ? undefined : Redacted.make(token),
    ...options
  }).pipe(Layer.fresh, Layer.build, Effect.provideService(Metric.MetricRegistry, new Map()))
  return caller(HttpServer.formatAddress(Context.get(services, HttpServer.HttpServer).address), {}).as(token)
})

/** `pnpm test:partitions` runs these tests again, with the applications that they make in added partitions. */
export const partitioned = process.env.PINWORK_TEST_PARTITIONS !== undefined

export const database = partitioned ? PartitionedDatabase.layer(2) : TestDatabase.layer

export class Api extends Context.Service<Api, ReturnType<typeof caller>>()("test/Api") {
  static layer = (options?) => Layer.effect(Api, serve(options)).pipe(Layer.provideMerge(database))
}

/** Asserts that a response is a problem, and that its faults are at exactly these paths. */
export const expectProblem = (response, status, code, paths?: ReadonlyArray<string>) => {
  expect({ status: response.status, code: response.body?.code }, response.text).toEqual({ status, code })
  expect(response.headers["content-type"]).toBe("application/problem+json")
  expect(response.body).toMatchObject({ status, title: expect.any(String), detail: expect.any(String) })
  if (paths) expect(response.body.issues.map((issue) => issue.path).toSorted()).toEqual(paths.toSorted())
}

/** Writes bytes to a server and gives whatever it answers before it closes the connection. */
export const exchange = (url, ...writes) =>
  Effect.callback<string>((resume) => {
    const { hostname, port } = new URL(url)
    let answer = ""
    const socket = Net.connect(Number(port), hostname)
    socket.on("data", (data) => (answer += data))
    socket.on("error", () => {}).on("close", () => resume(Effect.succeed(answer)))
    for (const bytes of writes) socket.write(bytes)
    return Effect.sync(() => socket.destroy())
  })
