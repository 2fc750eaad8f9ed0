/** What the standard `OTEL_*` variables ask for. No value of theirs stops a process from starting. */
import * as Effect from "effect/Effect"
import * as Variables from "./Variables.ts"

const { first, oneOf, whole } = Variables

const exporters: Variables.Kind<boolean> = {
  expected: "otlp or none",
  read: (given) => (/(?:^|,)\s*otlp\s*(?:,|$)/i.test(given) ? true : /^none$/i.test(given) ? false : undefined)
}

const otlp = (signal: string, setting: string): ReadonlyArray<string> => [
  `OTEL_EXPORTER_OTLP_${signal}_${setting}`,
  `OTEL_EXPORTER_OTLP_${setting}`
]

/** Where and how a signal is sent. */
export interface Destination {
  readonly url: string
  readonly protocol: "http/protobuf" | "http/json"
  readonly headers: Readonly<Record<string, string>> | undefined
  readonly compression: "gzip" | "none" | undefined
  /** How long one export may take, and the last one at shutdown. 0 is no limit. */
  readonly timeoutMs: number | undefined
}

const destination = Effect.fnUntraced(function* (
  signal: "TRACES" | "METRICS",
  timeout: string
): Effect.fn.Return<Destination | undefined> {
  const exporter = `OTEL_${signal}_EXPORTER`
  const asked = yield* first(exporters, exporter)
  // Naming an endpoint is enough to send traces to it, unless they were meant for another exporter.
  const isImplied = signal === "TRACES" && (yield* first(Variables.text, exporter)) === undefined
  if (asked !== true && !isImplied) return undefined
  const path = `/v1/${signal.toLowerCase()}`
  const url =
    (yield* first(Variables.endpoint(), `OTEL_EXPORTER_OTLP_${signal}_ENDPOINT`)) ??
    (yield* first(Variables.endpoint(path), "OTEL_EXPORTER_OTLP_ENDPOINT")) ??
    (asked ? `http://localhost:4318${path}` : undefined)
  if (url === undefined) return undefined

  yield* first(Variables.unsupported("Use NODE_EXTRA_CA_CERTS"), ...otlp(signal, "CERTIFICATE"))
  yield* first(Variables.unsupported("No client certificate is sent"), ...otlp(signal, "CLIENT_CERTIFICATE"))
  return {
    url,
    protocol: (yield* first(oneOf("http/protobuf", "http/json"), ...otlp(signal, "PROTOCOL"))) ?? "http/protobuf",
    headers: yield* first(Variables.headers, ...otlp(signal, "HEADERS")),
    compression: yield* first(oneOf("gzip", "none"), ...otlp(signal, "COMPRESSION")),
    timeoutMs: yield* first(whole(0), ...otlp(signal, "TIMEOUT"), timeout)
  }
})

const samplers = ["always_on", "always_off", "traceidratio"].flatMap((name) => [name, `parentbased_${name}`])

const sampler = Effect.gen(function* () {
  const name = (yield* first(oneOf(...samplers), "OTEL_TRACES_SAMPLER")) ?? "parentbased_always_on"
  const ratio = name.endsWith("ratio") ? yield* first(Variables.ratio, "OTEL_TRACES_SAMPLER_ARG") : undefined
  return { ratio: name.endsWith("off") ? 0 : (ratio ?? 1), parentBased: name.startsWith("parentbased_") }
})

/** Whether everything is turned off. */
export const isDisabled: Effect.Effect<boolean> = Effect.map(
  first(Variables.flag, "OTEL_SDK_DISABLED"),
  (flag) => flag ?? false
)

/** What is said of this process. */
export const resource = Effect.gen(function* () {
  const attributes = (yield* first(Variables.attributes, "OTEL_RESOURCE_ATTRIBUTES")) ?? {}
  return {
    serviceName: (yield* first(Variables.text, "OTEL_SERVICE_NAME")) ?? (attributes["service.name"] || "pinwork"),
    serviceVersion: yield* first(Variables.text, "OTEL_SERVICE_VERSION"),
    attributes
  }
})

/** How to send traces, if at all. */
export const traces = Effect.gen(function* () {
  const to = yield* destination("TRACES", "OTEL_BSP_EXPORT_TIMEOUT")
  return (
    to && {
      ...to,
      sampler: yield* sampler,
      exportInterval: yield* first(whole(0), "OTEL_BSP_SCHEDULE_DELAY"),
      maxBatchSize: yield* first(whole(1), "OTEL_BSP_MAX_EXPORT_BATCH_SIZE"),
      maxQueueSize: yield* first(whole(1), "OTEL_BSP_MAX_QUEUE_SIZE")
    }
  )
})

/** How to send metrics, if at all. */
export const metrics = Effect.gen(function* () {
  const to = yield* destination("METRICS", "OTEL_METRIC_EXPORT_TIMEOUT")
  return (
    to && {
      ...to,
      exportInterval: yield* first(whole(1), "OTEL_METRIC_EXPORT_INTERVAL"),
      temporality: yield* first(oneOf("cumulative", "delta"), "OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE")
    }
  )
})
