import "@pinwork/files/internal/requireInBundle"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import type { PgClient } from "@effect/sql-pg/PgClient"
import type { Catalog } from "@pinwork/domain"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { SpanNameGenerator } from "effect/http/HttpMiddleware"
import * as HttpRouter from "effect/http/HttpRouter"
import { HttpServer, serveEffect } from "effect/http/HttpServer"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { Authenticator } from "./internal/access/Authenticator.ts"
import { isLoopback } from "./internal/access/loopback.ts"
import { ConfigResponses } from "./internal/ConfigResponses.ts"
import { front } from "./internal/front.ts"
import * as Listener from "./internal/listener.ts"
import { Load } from "./internal/Load.ts"
import { Served } from "./internal/Served.ts"
import { Settings } from "./internal/Settings.ts"
import { Shutdown } from "./internal/Shutdown.ts"
import { routerConfig, spanName } from "./internal/paths.ts"
import { Waiting } from "./internal/Waiting.ts"
import * as Routes from "./routes/index.ts"

/** What to serve, where, and to whom. */
export interface Options {
  readonly catalog: Catalog.Catalog
  readonly host: string
  /** 0 takes any free port; read it from `HttpServer.address`. */
  readonly port: number
  /** With it, every `/v1` route asks for a token. Without it, `host` must be a loopback address. */
  readonly adminToken?: Redacted.Redacted | undefined
  /** How long a client may take to send a request. Default 60 seconds. */
  readonly requestTimeout?: Duration.Input | undefined
  /** How long requests in flight get to finish once the server is released. Default 10 seconds. */
  readonly shutdownTimeout?: Duration.Input | undefined
  /** How many requests are handled at once; past it they are refused as `overloaded`. Default 1,000. */
  readonly maxInFlight?: number | undefined
  /** The same for long polls and event streams, which do not count towards `maxInFlight`. Default 10,000. */
  readonly maxWaiting?: number | undefined
  /** How often an event stream sends a keep-alive. Default 15 seconds. */
  readonly keepAlive?: Duration.Input | undefined
}

/** The server cannot listen where it was asked to. */
export class ListenError extends Schema.TaggedError<ListenError>()("ListenError", {
  host: Schema.String,
  port: Schema.Number,
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot listen on ${this.host.includes(":") ? `[${this.host}]` : this.host}:${this.port}: ${this.reason}`
  }
}

const reasons: Partial<Record<string, string>> = {
  EADDRINUSE: "the port is taken. Stop what is using it, or choose another port",
  EACCES: "permission denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "there is no such host"
}

const explain = (cause: unknown): string =>
  (Predicate.hasProperty(cause, "code") ? reasons[String(cause.code)] : undefined) ?? String(cause)

const objection = ({ host, adminToken }: Options): string | undefined => {
  if (adminToken === undefined) {
    return isLoopback(host)
      ? undefined
      : "other machines could reach it. Set PINWORK_ADMIN_TOKEN, or listen on 127.0.0.1"
  }
  return /^[!-~]+$/.test(Redacted.value(adminToken))
    ? undefined
    : "the admin token must be printable ASCII with no spaces, so that it fits in a header"
}

const serving = ({ catalog, adminToken, maxInFlight = 1000, maxWaiting = 10_000, keepAlive = "15 seconds" }: Options) =>
  HttpRouter.toHttpEffect(Routes.layer).pipe(
    Effect.provideService(HttpRouter.RouterConfig, routerConfig),
    Effect.flatMap(front),
    Effect.flatMap((answer) => serveEffect(answer)),
    Effect.provideService(SpanNameGenerator, spanName),
    Layer.effectDiscard,
    Layer.provide([ConfigResponses.layer, Waiting.layer]),
    Layer.provide([Authenticator.layer, Load.layer, Served.layer(catalog), NodeHttpServer.layerHttpServices]),
    Layer.provide(Layer.succeed(Settings, { adminToken, maxInFlight, maxWaiting, keepAlive }))
  )

/** Serves the API until released, and then lets the requests in flight finish. The database must be migrated. */
export const layer = (options: Options): Layer.Layer<HttpServer, ListenError, SqlClient | PgClient> =>
  Layer.unwrap(
    Effect.gen(function* () {
      const { host, port } = options
      const reason = objection(options)
      if (reason !== undefined) return yield* new ListenError({ host, port, reason })

      const server = Listener.make(Duration.toMillis(options.requestTimeout ?? "60 seconds"))
      const listening = Layer.effect(
        HttpServer,
        NodeHttpServer.make(() => server, {
          host,
          port,
          // After a restart, every stream and poll reconnects at once. Node would queue only 511 of them.
          backlog: 4096,
          gracefulShutdownTimeout: options.shutdownTimeout ?? "10 seconds"
        }).pipe(Effect.mapError(({ cause }) => new ListenError({ host, port, reason: explain(cause) })))
      )
      return Shutdown.trigger(server).pipe(
        Layer.provide(serving(options)),
        Layer.provide(Shutdown.layer),
        // All the above belongs to one server. The services may be shared with a worker, or with another server.
        Layer.fresh,
        Layer.provide(Routes.services),
        Layer.provideMerge(listening)
      )
    })
  )
