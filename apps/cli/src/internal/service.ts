/** The long-running process behind `serve` and `work`. */
import { Partitions } from "@pinwork/partitions"
import { Migrations } from "@pinwork/postgres"
import { Maintenance, Worker } from "@pinwork/queue"
import { HealthServer, Server, Telemetry } from "@pinwork/server"
import * as ConfigProvider from "effect/ConfigProvider"
import * as Console from "effect/Console"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as HttpServer from "effect/http/HttpServer"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import { CommandError } from "./CommandError.ts"
import { withDatabase } from "./database.ts"
import { loadCatalog, loadHandlers } from "./modules.ts"
import { untilStopped } from "./process.ts"
import type * as ServiceFlags from "./ServiceFlags.ts"
import * as Uncaught from "./uncaught.ts"

/** Which parts to run. */
export interface Parts {
  readonly http: ServiceFlags.Http | undefined
  readonly health?: ServiceFlags.Health
  readonly worker: boolean
}

/** Opens the port for probes, if one is asked for. */
const serveHealth = Effect.fnUntraced(function* ({ port, ...health }: ServiceFlags.Health, isReady: () => boolean) {
  if (port === undefined) return
  const { address } = Context.get(
    yield* Layer.build(HealthServer.layer({ ...health, port, isReady })),
    HttpServer.HttpServer
  )
  yield* Console.log(`Serving probes and metrics on ${HttpServer.formatAddress(address)}`)
})

/** Migrates, starts the parts, and on a signal or an uncaught error drains them before it lets go of the database. */
export const run = Effect.fnUntraced(function* (flags: ServiceFlags.Shared, { http, health, worker }: Parts) {
  // Users' code comes first: a fault in it should not wait for a database, or leave a new one behind.
  const catalog = yield* loadCatalog(flags.catalog)
  const handlers = worker ? yield* loadHandlers(flags, catalog) : undefined
  if (http === undefined && handlers === undefined) {
    return yield* new CommandError({ message: "With a catalog of your own, give its worker layer with --handlers" })
  }

  const logFlags = ConfigProvider.fromEnvRecord(flags.logs)
  const runParts = Effect.gen(function* () {
    for (const name of yield* Migrations.run) yield* Effect.logDebug(`Applied the migration ${name}`)

    // It comes first and goes last, so that it answers for as long as jobs run.
    let ready = false
    if (health !== undefined) yield* serveHealth(health, () => ready)

    // The parts start in turn, so that a taken port claims no job. They share their services, and drain side by side.
    const services = yield* Layer.makeMemoMap
    const parts = yield* Scope.fork(yield* Effect.scope, "parallel")
    const start = <A, E, R>(layer: Layer.Layer<A, E, R>) =>
      Effect.flatMap(Scope.fork(parts), (scope) => Layer.buildWithMemoMap(layer, services, scope))

    const serving = http && Server.layer({ ...http, catalog, shutdownTimeout: flags.workers.shutdownTimeout })
    const server = serving && Context.get(yield* start(serving), HttpServer.HttpServer)
    yield* start(Layer.provide(Maintenance.layer(flags.maintenance), Partitions.layer))
    if (handlers !== undefined) {
      yield* start(Layer.provide(handlers, [Partitions.layer, Layer.succeed(Worker.Defaults, flags.workers)]))
    }

    ready = true
    yield* Effect.addFinalizer(() => Effect.sync(() => (ready = false)))
    yield* Console.log(server ? `Listening on ${HttpServer.formatAddress(server.address)}` : "Waiting for jobs")
    return yield* Effect.onInterrupt(untilStopped, () => Effect.logInfo("Stopping; signal again to stop at once"))
  })

  return yield* Uncaught.watch.pipe(
    Effect.flatMap((uncaught) =>
      Effect.raceFirst(runParts, uncaught).pipe(Effect.scoped, withDatabase(flags.database))
    ),
    Effect.scoped,
    Effect.provide(Layer.provide(Telemetry.layer, ConfigProvider.layerAdd(logFlags, { asPrimary: true })))
  )
})
