/** The database and the log that `connect`'s options ask for. */
import { Database, DatabaseUnusable, EmbeddedPostgres, Migrations } from "@pinwork/postgres"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Formatter from "effect/Formatter"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import type * as LogLevel from "effect/LogLevel"
import * as Predicate from "effect/Predicate"
import * as References from "effect/References"
import type { ConnectOptions, LogEntry } from "../Options.ts"

const levels: Partial<Record<LogLevel.LogLevel, LogEntry["level"]>> = {
  Fatal: "error",
  Error: "error",
  Warn: "warn",
  Info: "info"
}

const loggerOf = (log: (entry: LogEntry) => void) =>
  Logger.make(({ logLevel, message, cause, fiber }) => {
    const parts = [message].flat().map((part) => (Predicate.isString(part) ? part : Formatter.format(part)))
    if (cause.reasons.length > 0) parts.push(Cause.pretty(cause))
    const fields = fiber.getRef(References.CurrentLogAnnotations)
    try {
      log({ level: levels[logLevel] ?? "debug", message: parts.join(" "), fields })
    } catch (error) {
      // It would end whichever of Pinwork's loops was logging.
      console.error(error)
    }
  })

/** Sends the log to the user's function, if there is one. */
export const loggerLayer = ({ log }: Pick<ConnectOptions, "log">): Layer.Layer<never> =>
  log === undefined ? Layer.empty : Logger.layer([loggerOf(log)])

const refuse = (reason: string) => Effect.fail(new DatabaseUnusable({ database: "the database", reason }))

const client = (options: ConnectOptions) =>
  Effect.gen(function* () {
    if ((options.url === undefined) === (options.dataDir === undefined)) {
      return yield* refuse('give exactly one of "url" and "dataDir"')
    }
    return options.url === undefined ? EmbeddedPostgres.layer(options) : Database.layer(options)
  })

const upToDate = Effect.flatMap(Migrations.pending, (names) =>
  names.length === 0 ? Effect.void : refuse('its schema is missing or out of date. Run "pinwork migrate" first')
)

/** A pool on a database that is up to date. */
export const databaseLayer = (options: ConnectOptions) =>
  (options.migrate === false ? Layer.effectDiscard(upToDate) : Migrations.layer).pipe(
    Layer.provideMerge(Layer.unwrap(client(options))),
    Layer.provideMerge(loggerLayer(options))
  )
