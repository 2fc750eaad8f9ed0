/** Logs and traces for a process, set up from its environment. */
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import type * as LogLevel from "effect/LogLevel"
import * as References from "effect/References"
import * as Schema from "effect/Schema"
import * as Tracer from "effect/Tracer"
import * as LogLine from "./internal/logLine.ts"
import * as Exporters from "./internal/otel/exporters.ts"

/** A variable that sets up logs has a value that cannot be used. */
export class TelemetryError extends Schema.TaggedError<TelemetryError>()("TelemetryError", {
  message: Schema.String
}) {}

const choice = <A>(variable: string, choices: Readonly<Record<string, A>>, fallback: string) =>
  Effect.flatMap(Effect.orDie(Config.withDefault(Config.String(variable), fallback)), (given) => {
    const chosen = new Map(Object.entries(choices)).get(given.toLowerCase())
    return chosen === undefined
      ? new TelemetryError({ message: `${variable} must be one of ${Object.keys(choices).join(", ")}` })
      : Effect.succeed(chosen)
  })

const levels: Record<string, LogLevel.LogLevel> = {
  debug: "Debug",
  info: "Info",
  warn: "Warn",
  error: "Error",
  none: "None"
}
const formats = { text: LogLine.text, json: LogLine.json }

const logs = Layer.unwrap(
  Effect.gen(function* () {
    const level = yield* choice("PINWORK_LOG_LEVEL", levels, "info")
    const format = yield* choice("PINWORK_LOG_FORMAT", formats, process.stderr.isTTY ? "text" : "json")
    return Layer.merge(
      Logger.layer([Logger.withConsoleError(format), Logger.tracerLogger]),
      Layer.succeed(References.MinimumLogLevel, level)
    )
  })
)

// Spans that nobody collects would only cost time.
const spans = Layer.effect(
  References.TracerEnabled,
  Effect.map(Effect.tracer, (tracer) => tracer !== Tracer.nativeTracer)
)

/**
 * Logs to standard error: readable lines on a terminal and JSON otherwise, unless `PINWORK_LOG_FORMAT` says which,
 * from `PINWORK_LOG_LEVEL` up. Sends traces, and metrics if asked, where the standard `OTEL_*` variables say.
 */
export const layer: Layer.Layer<never, TelemetryError> = spans.pipe(
  Layer.provideMerge(Exporters.layer),
  Layer.provideMerge(logs)
)
