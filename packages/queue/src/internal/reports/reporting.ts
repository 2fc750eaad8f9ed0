/** Gives a worker's attempts their reporters, and feeds those what their handlers log. */
import { describeError } from "@pinwork/domain/internal"
import { Database } from "@pinwork/postgres"
import { inRealTime } from "@pinwork/postgres/internal"
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Formatter from "effect/Formatter"
import * as Logger from "effect/Logger"
import * as Predicate from "effect/Predicate"
import type { Reporter, Send } from "./Reporter.ts"
import { makeWriteReport } from "./write.ts"

/** The reporter of the attempt that this fiber belongs to, if its log lines are kept. */
export const CurrentReporter: Context.Reference<Reporter | undefined> = Context.Reference<Reporter | undefined>(
  "pinwork/queue/CurrentReporter",
  { defaultValue: () => undefined }
)

const textOf = (part: unknown): string => {
  try {
    return Predicate.isString(part) || Predicate.isError(part) ? describeError(part) : Formatter.format(part)
  } catch {
    return "[a value that throws when it is read]"
  }
}

const keeper = Logger.make(({ fiber, logLevel, message, cause }) =>
  fiber
    .getRef(CurrentReporter)
    ?.log(
      logLevel.toLowerCase(),
      [message, cause.reasons.length > 0 ? Cause.pretty(cause) : []].flat().map(textOf).join(" ")
    )
)

/** A context in which the lines that handlers log are kept, as well as going where they went before. */
export const keepingLogs = <R>(context: Context.Context<R>): Context.Context<R> =>
  Context.add(context, Logger.CurrentLoggers, new Set([...Context.get(context, Logger.CurrentLoggers), keeper]))

/** Makes the function that writes reports. One that cannot be written is given up, since it must not hold its job back. */
export const makeSend = Effect.gen(function* () {
  const write = yield* makeWriteReport
  const fork = Effect.runForkWith(yield* Effect.context())
  const send: Send = (report) =>
    write(report).pipe(
      Effect.catch((error) =>
        Effect.logWarning(`Cannot keep what job ${report.ref.id} reported: ${Database.explain(error)}`)
      ),
      Effect.withTracerEnabled(false),
      inRealTime,
      fork
    )
  return send
})
