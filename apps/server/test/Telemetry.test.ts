import { expect, layer } from "@effect/vitest"
import { Worker } from "@pinwork/queue"
import { ConfigProvider, Console, Effect, Layer } from "effect"
import { createServer } from "node:http"
import { Telemetry } from "../src/index.ts"
import * as Settings from "../src/internal/otel/settings.ts"
import { adminToken, Api, Ping, ping, serve, until } from "./Harness.ts"

const withTelemetry = (env) =>
  Effect.provide(Layer.provide(Telemetry.layer, ConfigProvider.layer(ConfigProvider.fromEnvRecord(env))), {
    local: true
  })

const logged = (env, effect, lines = []) => {
  const console = { ...globalThis.console, error: (line) => lines.push(line) }
  return effect.pipe(withTelemetry(env), Effect.provideService(Console.Console, console), Effect.as(lines))
}

const aSpan = Effect.withSpan(Effect.void, "a span")

/** An OTLP collector on loopback, with a path for each way of failing. `exports` has what was sent as JSON. */
const collector = Effect.gen(function* () {
  const exports = []
  const requests = []
  const server = createServer(async (request, response) => {
    const { url, headers } = request
    const body = Buffer.concat(await request.toArray()).toString()
    requests.push({ url, headers })
    if (headers["content-type"] === "application/json") exports.push({ path: url, ...JSON.parse(body) })
    if (url === "/drops" && requests.length === 1) request.socket.destroy()
    else if (url !== "/hangs") response.writeHead(url === "/refuses" ? 401 : 200).end("{}")
  })
  yield* Effect.acquireRelease(
    Effect.callback((resume) => void server.listen(0, "127.0.0.1", () => resume(Effect.void))),
    () => Effect.sync(() => server.close().closeAllConnections())
  )
  return { url: `http://127.0.0.1:${server.address().port}`, exports, requests }
})

layer(Api.layer(), { excludeTestServices: true })("Telemetry", (it) => {
  it.effect("logs are JSON unless they go to a terminal, from the level asked for", () =>
    Effect.gen(function* () {
      const log = Effect.andThen(
        Effect.log("quiet"),
        Effect.annotateLogs(Effect.logWarning("loud"), { job: "7", level: "x" })
      )
      const lines = yield* logged({ PINWORK_LOG_LEVEL: "WARN" }, log)
      expect(lines.map((line) => JSON.parse(line))).toEqual([
        { time: expect.any(String), level: "warn", message: "loud", job: "7" }
      ])
    })
  )

  it.effect("logged text cannot forge a line or steer a terminal", () =>
    Effect.gen(function* () {
      const [line] = yield* logged(
        { PINWORK_LOG_FORMAT: "text" },
        Effect.annotateLogs(Effect.log("a\nb\x1b[2J"), { job: "7" })
      )
      expect(line).toMatch(/^\S+Z INFO {2}a\\u000ab\\u001b\[2J job=7$/)
    })
  )

  it.effect("a variable with a bad value is named", () =>
    Effect.gen(function* () {
      for (const variable of ["PINWORK_LOG_LEVEL", "PINWORK_LOG_FORMAT"]) {
        const error = yield* Effect.flip(withTelemetry({ [variable]: "loud" })(Effect.void))
        expect(error.message).toContain(variable)
      }
    })
  )

  it.effect("an OTEL variable that cannot be used is a warning, and spans are still sent", () =>
    Effect.gen(function* () {
      const { url, requests } = yield* collector
      const bad = {
        OTEL_SDK_DISABLED: "perhaps",
        OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: "nowhere",
        OTEL_EXPORTER_OTLP_PROTOCOL: "grpc",
        OTEL_EXPORTER_OTLP_HEADERS: "bad name=s3cret",
        OTEL_EXPORTER_OTLP_COMPRESSION: "zstd",
        OTEL_EXPORTER_OTLP_TIMEOUT: "10s",
        OTEL_EXPORTER_OTLP_CERTIFICATE: "ca.pem",
        OTEL_TRACES_SAMPLER: "parentbased_jaeger_remote",
        OTEL_BSP_MAX_QUEUE_SIZE: "-1",
        OTEL_METRICS_EXPORTER: "prometheus",
        OTEL_RESOURCE_ATTRIBUTES: "load=100%"
      }
      const lines = yield* logged({ ...bad, OTEL_EXPORTER_OTLP_ENDPOINT: url }, aSpan)
      const ignored = lines.map((line) => JSON.parse(line).message.replace(/ is ignored: expected .*/, ""))
      expect(ignored.toSorted()).toEqual(Object.keys(bad).toSorted())
      expect(lines.join()).not.toContain("s3cret")
      expect(requests).toMatchObject([{ url: "/v1/traces", headers: { "content-type": "application/x-protobuf" } }])
    })
  )

  it.effect("OTEL variables are read as specified: in any case, with spaces, and a signal's own first", () =>
    Effect.gen(function* () {
      const { url, requests, exports } = yield* collector
      const env = {
        OTEL_SDK_DISABLED: "False",
        OTEL_EXPORTER_OTLP_ENDPOINT: `${url}/base/`,
        OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: "",
        OTEL_EXPORTER_OTLP_HEADERS: "a=b, c = d,authorization=Basic%20YQ==",
        OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
        OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: "HTTP/JSON",
        OTEL_TRACES_SAMPLER: "Always_On",
        OTEL_METRICS_EXPORTER: "OTLP",
        OTEL_RESOURCE_ATTRIBUTES: "k8s.service.name=web"
      }
      expect(yield* logged(env, aSpan)).toEqual([])
      const headers = { a: "b", c: "d", authorization: "Basic YQ==" }
      expect(Object.fromEntries(requests.map(({ url, headers }) => [url, headers]))).toMatchObject({
        "/base/v1/traces": { ...headers, "content-type": "application/json" },
        "/base/v1/metrics": { ...headers, "content-type": "application/x-protobuf" }
      })
      const { attributes } = exports[0].resourceSpans[0].resource
      expect(Object.fromEntries(attributes.map(({ key, value }) => [key, value.stringValue]))).toMatchObject({
        "service.name": "pinwork",
        "k8s.service.name": "web"
      })

      yield* logged({ ...env, OTEL_SDK_DISABLED: "TRUE" }, aSpan)
      expect(requests).toHaveLength(2)
    })
  )

  it.effect("with no endpoint, traces have the standard one only if the exporter is named", () =>
    Effect.gen(function* () {
      const tracesOf = (env) => Effect.provide(Settings.traces, ConfigProvider.layer(ConfigProvider.fromEnvRecord(env)))
      expect(yield* tracesOf({})).toBeUndefined()
      expect(yield* tracesOf({ OTEL_TRACES_EXPORTER: "otlp" })).toMatchObject({
        url: "http://localhost:4318/v1/traces"
      })
    })
  )

  it.effect.each([
    ["refuses", "it answered 401"],
    ["drops", "other side closed"],
    ["hangs", "no answer in 50 ms"]
  ])("an export is logged when the collector $0", ([path, reason]) =>
    Effect.gen(function* () {
      const url = `${(yield* collector).url}/${path}`
      const lines = []
      const env = {
        OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: url,
        OTEL_EXPORTER_OTLP_HEADERS: "authorization=s3cret",
        OTEL_EXPORTER_OTLP_TIMEOUT: path === "hangs" ? "50" : "60000",
        OTEL_BSP_SCHEDULE_DELAY: "1"
      }
      yield* logged(
        env,
        Effect.andThen(
          aSpan,
          until(Effect.succeed(lines), ({ length }) => length > 0)
        ),
        lines
      )
      expect(JSON.parse(lines[0])).toMatchObject({ level: "warn", message: `Cannot export to ${url}: ${reason}` })
      expect(lines.join()).not.toContain("s3cret")
    })
  )

  it.effect("a traceparent of a later version is continued, and one that is not valid is not", () =>
    Effect.gen(function* () {
      const { url, exports } = yield* collector
      const versions = [
        ["01", ""],
        ["cc", "-more"],
        ["ff", ""],
        ["00", "-more"],
        ["01", "more"]
      ]
      const traceOf = (n) => `${n + 1}`.repeat(32)
      yield* Effect.gen(function* () {
        const api = yield* serve()
        for (const [n, [version, rest]] of versions.entries()) {
          yield* api.get("/v1/identity", { traceparent: `${version}-${traceOf(n)}-b7ad6b7169203331-01${rest}` })
        }
      }).pipe(
        Effect.scoped,
        withTelemetry({ OTEL_EXPORTER_OTLP_ENDPOINT: url, OTEL_EXPORTER_OTLP_PROTOCOL: "http/json" })
      )
      const continued = versions.map((_, n) => JSON.stringify(exports).includes(`"traceId":"${traceOf(n)}"`))
      expect(continued).toEqual([true, true, false, false, false])
    })
  )

  it.effect("a job's span is in the trace of the request that enqueued it, and no span holds a token", () =>
    Effect.gen(function* () {
      const { url, exports } = yield* collector
      const traceId = "0af7651916cd43dd8448eb211c80319c"
      const lease = yield* Effect.gen(function* () {
        const api = yield* serve({ adminToken })
        yield* Layer.build(Worker.layer(Ping, { Ping: () => Effect.withSpan(Effect.void, "the handler") }))
        const { id } = (yield* api.post("/v1/apps/default/jobs", ping, {
          traceparent: `00-${traceId}-b7ad6b7169203331-01`
        })).body
        yield* until(api.get(`/v1/apps/default/jobs/${id}`), ({ body }) => body.state === "completed")
        yield* api.post("/v1/apps/default/jobs", { ...ping, queue: "outside" })
        const [{ lease }] = (yield* api.post("/v1/leases", { queue: "outside" })).body.items
        yield* api.post(`/v1/leases/${lease}/complete`)
        return lease
      }).pipe(
        Effect.scoped,
        withTelemetry({ OTEL_EXPORTER_OTLP_ENDPOINT: url, OTEL_EXPORTER_OTLP_PROTOCOL: "http/json" })
      )

      expect(new Set(exports.map(({ path }) => path))).toEqual(new Set(["/v1/traces"]))
      const resources = exports.flatMap(({ resourceSpans }) => resourceSpans)
      expect(resources[0].resource.attributes).toContainEqual({
        key: "service.name",
        value: { stringValue: "pinwork" }
      })
      const spans = resources.flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans))
      const names = spans.filter((span) => span.traceId === traceId).map(({ name }) => name)
      expect(names).toEqual(expect.arrayContaining(["POST /v1/apps/:app/jobs", "the handler"]))
      for (const secret of [adminToken, lease]) expect(JSON.stringify(exports)).not.toContain(secret)
    })
  )
})
