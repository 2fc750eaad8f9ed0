/** The settings of `serve` and `work`. Kept apart from `service.ts`, so that declaring them loads no server. */
import { Limits } from "@pinwork/domain"
import type * as Command from "effect/cli/Command"
import * as CatalogFlags from "./CatalogFlags.ts"
import * as DatabaseFlags from "./DatabaseFlags.ts"
import * as Input from "./Input.ts"
import * as Value from "./Value.ts"

const hourMs = 3_600_000
const levels = ["debug", "info", "warn", "error", "none"]

/** The settings of the HTTP server. */
export const http = {
  host: Input.flag("host", Value.text("HOST"), "The address to listen on; all but loopback need a token", "127.0.0.1"),
  port: Input.flag("port", Value.integer(0, 65_535), "The port to listen on; 0 takes a free one", "4780"),
  adminToken: Input.flag("admin-token", Value.token, "Turns on access control; prefer the variable"),
  requestTimeout: Input.flag(
    "request-timeout",
    Value.milliseconds(100, hourMs),
    "How long a request may take to arrive",
    "60s"
  ),
  maxInFlight: Input.flag("max-in-flight", Value.integer(1), "Requests at once, past which they are refused", "1000"),
  maxWaiting: Input.flag("max-waiting", Value.integer(1), "The same for long polls and event streams", "10000")
}

/** The settings of a worker's port. */
export const health = {
  port: Input.flag("health-port", Value.integer(0, 65_535), "Serve /healthz, /readyz and /metrics on this port"),
  host: http.host,
  adminToken: http.adminToken
}

/** The settings that `serve` and `work` share. */
export const shared = {
  database: { ...DatabaseFlags.flags, ...DatabaseFlags.serviceFlags },
  catalog: CatalogFlags.catalog,
  handlers: CatalogFlags.handlers,
  logs: {
    PINWORK_LOG_LEVEL: Input.flag("log-level", Value.choice(levels), "The least that is logged", "info"),
    PINWORK_LOG_FORMAT: Input.flag(
      "log-format",
      Value.choice(["text", "json"]),
      "How logs are written (default: text on a terminal, else json)"
    )
  },
  // These have no fallback, since a retention that was chosen is not treated like a default.
  maintenance: {
    jobRetention: Input.flag(
      "job-retention",
      Value.milliseconds(),
      "How long to keep completed and cancelled jobs (default: 7d)"
    ),
    failedJobRetention: Input.flag(
      "failed-job-retention",
      Value.milliseconds(),
      "How long to keep failed jobs (default: 30d)"
    ),
    eventRetention: Input.flag("event-retention", Value.milliseconds(), "How long to keep events (default: 30d)")
  },
  // A worker layer that sets one of these itself keeps its own.
  workers: {
    queue: Input.flag("queue", Value.list(Value.name), "The queues to work (default: those that the kinds go to)"),
    concurrency: Input.flag("concurrency", Value.integer(1, 100_000), "Jobs at once, in each queue", "10"),
    lease: Input.flag(
      "lease",
      Value.milliseconds(Limits.minLeaseMs, Limits.maxLeaseMs),
      "How long after a worker dies its jobs run again",
      "30s"
    ),
    pollInterval: Input.flag("poll-interval", Value.milliseconds(1, hourMs), "How often an idle worker looks", "1s"),
    shutdownTimeout: Input.flag(
      "shutdown-timeout",
      Value.milliseconds(0, 24 * hourMs),
      "How long jobs and requests get to finish",
      "20s"
    )
  }
}

/** What `http` parses to. */
export type Http = Command.Command.Config.Infer<typeof http>

/** What `health` parses to. */
export type Health = Command.Command.Config.Infer<typeof health>

/** What `shared` parses to. */
export type Shared = Command.Command.Config.Infer<typeof shared>
