/** How to connect. */
import type { TimeSpan } from "./Plain.ts"

/** One line of Pinwork's log. */
export interface LogEntry {
  readonly level: "debug" | "info" | "warn" | "error"
  readonly message: string
  /** What the line is about, such as `jobId`. */
  readonly fields: Readonly<Record<string, unknown>>
}

/** What both kinds of database take. */
interface Shared {
  /** Default true. When false, the database must be up to date already, as `pinwork migrate` leaves it. */
  readonly migrate?: boolean | undefined
  /** The schema that holds this installation. Installations in different schemas never meet. Default `pinwork`. */
  readonly schema?: string | undefined
  /** The size of the pool. Default 10. */
  readonly maxConnections?: number | undefined
  /** How long to keep trying at the start, while the database is away or not ready. By default there is one try. */
  readonly wait?: TimeSpan | undefined
  /** How long a statement waits for a connection. It does not limit how long one may run. Default 5 seconds. */
  readonly timeout?: TimeSpan | undefined
  /** Whether statements are prepared by name. By default they are, unless a pooler such as PgBouncer is detected. */
  readonly prepare?: boolean | undefined
  /** Takes Pinwork's log, which otherwise goes to the console. */
  readonly log?: ((entry: LogEntry) => void) | undefined
}

/** A Postgres of your own. */
interface AtUrl extends Shared {
  /** A `postgres://` URL, or any connection string that `psql` takes. The `PG*` variables fill in what it leaves out. */
  readonly url: string
  /** The same database without its pooler. Only the connection that listens uses it, so that workers wake at once. */
  readonly directUrl?: string | undefined
  /** Takes the place of the URL's password. A function is asked at each new connection. */
  readonly password?: string | (() => string | PromiseLike<string>) | undefined
  readonly dataDir?: undefined
}

/** A Postgres that Pinwork runs, until the last process that uses it closes. */
interface InFolder extends Shared {
  /** Where it keeps its data. */
  readonly dataDir: string
  /** Default true. When false nothing is flushed to disk, which suits tests and nothing else. */
  readonly durable?: boolean | undefined
  readonly url?: undefined
}

/** Which database to use, and how: `{ url }`, or `{ dataDir }` for one that Pinwork runs. */
export type ConnectOptions = AtUrl | InFolder
