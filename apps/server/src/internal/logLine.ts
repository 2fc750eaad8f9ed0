/** The two forms of a log entry. In neither can logged text start a line of its own, or steer a terminal. */
import { Issue } from "@pinwork/domain"
import * as Arr from "effect/Array"
import * as Formatter from "effect/Formatter"
import * as Logger from "effect/Logger"
import * as Predicate from "effect/Predicate"

const show = (value: unknown): string => (Predicate.isString(value) ? value : Formatter.formatJson(value))

const entry = Logger.make((options) => {
  const { timestamp, level, message, annotations, cause } = Logger.formatStructured.log(options)
  const span = options.fiber.cache.span
  const trace = span?.sampled && span.traceId !== "noop" ? { traceId: span.traceId, spanId: span.spanId } : {}
  return {
    time: timestamp,
    level: level.toLowerCase(),
    message: Arr.ensure(message).map(show).join(" "),
    annotations,
    trace,
    cause
  }
})

/** One JSON object on one line, with annotations as fields of their own. */
export const json: Logger.Logger<unknown, string> = Logger.map(
  entry,
  ({ time, level, message, annotations, trace, cause }) => {
    const head = { time, level, message }
    return Formatter.formatJson({ ...head, ...annotations, ...head, ...trace, cause })
  }
)

/** A line for people, with any cause indented below it. */
export const text: Logger.Logger<unknown, string> = Logger.map(
  entry,
  ({ time, level, message, annotations, cause }) => {
    const fields = Object.entries(annotations).map(([key, value]) => ` ${key}=${show(value)}`)
    const line = `${time} ${level.toUpperCase().padEnd(5)} ${message}${fields.join("")}`
    return [line, ...(cause?.split("\n") ?? [])].map(Issue.printable).join("\n    ")
  }
)
