/** Sends traces and metrics to an OpenTelemetry collector. */
import * as ConfigProvider from "effect/ConfigProvider"
import * as Effect from "effect/Effect"
import * as FetchHttpClient from "effect/http/FetchHttpClient"
import * as HttpClient from "effect/http/HttpClient"
import * as HttpClientError from "effect/http/HttpClientError"
import * as Layer from "effect/Layer"
import * as OtlpMetrics from "effect/observability/OtlpMetrics"
import * as OtlpSerialization from "effect/observability/OtlpSerialization"
import * as OtlpTracer from "effect/observability/OtlpTracer"
import * as Predicate from "effect/Predicate"
import * as Settings from "./settings.ts"

const serializations = { "http/protobuf": OtlpSerialization.layerProtobuf, "http/json": OtlpSerialization.layerJson }

/** The innermost cause is the one that says what happened, such as `ECONNREFUSED`. */
const reasonOf = (error: unknown): string => {
  if (!Predicate.isError(error)) return String(error)
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : error.cause
  return inner === undefined ? error.message : reasonOf(inner)
}

/**
 * A client that bounds each export, and logs the first of a run of failures. Effect's exporter speaks up only after its
 * retries, which a hung collector or a shutdown never lets it finish.
 */
const watched = ({ url, timeoutMs = 10_000 }: Settings.Destination) =>
  Layer.effect(
    HttpClient.HttpClient,
    Effect.map(HttpClient.HttpClient, (client) => {
      const { origin, pathname } = new URL(url)
      let wasFailing = false
      const report = (failure: string | undefined): Effect.Effect<void> => {
        const isNews = failure !== undefined && !wasFailing
        wasFailing = failure !== undefined
        return isNews ? Effect.logWarning(`Cannot export to ${origin}${pathname}: ${failure}`) : Effect.void
      }
      return HttpClient.transform(client, (answer, request) =>
        answer.pipe(
          Effect.timeoutOrElse({
            duration: timeoutMs || Infinity,
            orElse: () => {
              const cause = new Error(`no answer in ${timeoutMs} ms`)
              const reason = new HttpClientError.TransportError({ request, cause })
              return Effect.fail(new HttpClientError.HttpClientError({ reason }))
            }
          }),
          Effect.tapError((error) => report(reasonOf(error))),
          Effect.tap(({ status }) => report(status < 300 ? undefined : `it answered ${status}`))
        )
      )
    })
  ).pipe(Layer.provide(FetchHttpClient.layer))

const transport = (to: Settings.Destination) => Layer.merge(serializations[to.protocol], watched(to))

/** Exports what the environment asks for. */
export const layer: Layer.Layer<never> = Layer.unwrap(
  Effect.gen(function* () {
    if (yield* Settings.isDisabled) return Layer.empty
    const [traces, metrics] = [yield* Settings.traces, yield* Settings.metrics]
    if (traces === undefined && metrics === undefined) return Layer.empty
    const resource = yield* Settings.resource
    const options = <To extends Settings.Destination>(to: To) => ({
      ...to,
      resource,
      shutdownTimeout: to.timeoutMs || undefined
    })
    return Layer.merge(
      traces === undefined ? Layer.empty : Layer.provide(OtlpTracer.layer(options(traces)), transport(traces)),
      metrics === undefined ? Layer.empty : Layer.provide(OtlpMetrics.layer(options(metrics)), transport(metrics))
    ).pipe(
      // Effect would read the resource's variables again, and die of one that it does not like.
      Layer.provide(ConfigProvider.layer(ConfigProvider.fromEnvRecord({})))
    )
  })
)
