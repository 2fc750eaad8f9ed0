/** The flags that say which database to use. Kept apart from `database.ts`, so that declaring them loads no driver. */
import type * as Command from "effect/cli/Command"
import * as Input from "./Input.ts"
import * as Value from "./Value.ts"

/** Where the embedded server keeps its data unless told otherwise. */
export const defaultDataDir = ".pinwork"

/** Nest this in a command's flags, and hand what it parses to `database.ts`. */
export const flags = {
  url: Input.sourced("database-url", Value.secret("URL"), "A Postgres to use (default: $DATABASE_URL)"),
  dataDir: Input.sourced(
    "data-dir",
    Value.text("DIR"),
    `Use the embedded Postgres in DIR (default: ${defaultDataDir})`
  ),
  passwordFile: Input.flag(
    "database-password-file",
    Value.text("FILE"),
    "A file with the database's password, read at each new connection"
  ),
  schema: Input.flag("schema", Value.text("NAME"), "The Postgres schema that holds Pinwork's tables", "pinwork"),
  maxConnections: Input.flag("pool-size", Value.integer(2, 1000), "The most connections in the pool", "10"),
  timeout: Input.flag(
    "database-timeout",
    Value.milliseconds(100, 3_600_000),
    "How long to wait for a connection",
    "5s"
  ),
  prepare: Input.optionalToggle("prepare", "Prepare statements by name (default: on, unless a pooler is detected)")
}

/** What the commands that keep running take besides. */
export const serviceFlags = {
  directUrl: Input.flag("database-direct-url", Value.secret("URL"), "The database without its pooler, to listen on"),
  wait: Input.flag("database-wait", Value.milliseconds(), "How long to wait for a database that is starting", "30s")
}

/** What `flags` parse to, with or without `serviceFlags`. */
export type Parsed = Command.Command.Config.Infer<typeof flags> &
  Partial<Command.Command.Config.Infer<typeof serviceFlags>>
