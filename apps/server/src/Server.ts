import "@pinwork/files/internal/requireInBundle"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import type { PgClient } from "@effect/sql-pg/PgClient"
import type { Catalog } from "@pinwork/domain"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { SpanNameGenerator } from "effect/http/HttpMiddleware"
import * as HttpRouter from "effect/http/HttpRouter"
import { HttpServer } from "effect/http/HttpServer"
import * as Layer from "effect/Layer"
import type { SqlClient } from "effect/sql/SqlClient"
import { Authenticator } from "./internal/access/Authenticator.ts"
import { ConfigResponses } from "./internal/ConfigResponses.ts"
import { front } from "./internal/front.ts"
import { listen, ListenError, type Port } from "./internal/listen.ts"
import { Load } from "./internal/Load.ts"
import { Served } from "./internal/Served.ts"
import { Settings } from "./internal/Settings.ts"
import { Shutdown } from "./internal/Shutdown.ts"
import { routerConfig, spanName } from "./internal/paths.ts"
import { Waiting } from "./internal/Waiting.ts"
import * as Routes from "./routes/index.ts"

export { ListenError }

/** What to serve, where, and to whom. */
export interface Options extends Port {
  readonly catalog: Catalog.Catalog
  /** How many requests are handled at once; past it they are refused as `overloaded`. Default 1,000. */
  readonly maxInFlight?: number | undefined
  /** The same for long polls and event streams, which do not count towards `maxInFlight`. Default 10,000. */
  readonly maxWaiting?: number | undefined
  /** How often an event stream sends a keep-alive. Default 15 seconds. */
  readonly keepAlive?: Duration.Input | undefined
}

/** Serves the API until released, and then lets the requests in flight finish. The database must be migrated. */
export const layer = (options: Options): Layer.Layer<HttpServer, ListenError, SqlClient | PgClient> => {
  const { catalog, adminToken, maxInFlight = 1000, maxWaiting = 10_000, keepAlive = "15 seconds" } = options
  const serving = HttpRouter.toHttpEffect(Routes.layer).pipe(
    Effect.provideService(HttpRouter.RouterConfig, routerConfig),
    Effect.flatMap(front),
    Effect.flatMap((answer) => listen(options, answer)),
    Effect.provideService(SpanNameGenerator, spanName)
  )
  return Layer.effect(HttpServer, serving).pipe(
    Layer.provide([ConfigResponses.layer, Waiting.layer]),
    Layer.provide([
      Authenticator.layer(adminToken),
      Load.layer,
      Served.layer(catalog),
      NodeHttpServer.layerHttpServices
    ]),
    Layer.provide([Layer.succeed(Settings, { adminToken, maxInFlight, maxWaiting, keepAlive }), Shutdown.layer]),
    // All the above belongs to one server. The services may be shared with a worker, or with another server.
    Layer.fresh,
    Layer.provide(Routes.services)
  )
}
