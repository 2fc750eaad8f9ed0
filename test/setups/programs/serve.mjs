// Serves the catalog in catalog.yaml from the embedded Postgres, until its input ends.
import { Context, Effect, Layer } from "effect"
import { HttpServer } from "effect/http"
import { once } from "node:events"
import { CatalogFile } from "pinwork/catalog"
import { EmbeddedPostgres, Migrations } from "pinwork/postgres"
import { Server } from "pinwork/server"

void Effect.gen(function* () {
  const catalog = yield* CatalogFile.load("catalog.yaml")
  const services = yield* Server.layer({ catalog, host: "127.0.0.1", port: 0 }).pipe(
    Layer.provide(Migrations.layer),
    Layer.provide(EmbeddedPostgres.layer({ dataDir: "data", durable: false })),
    Layer.build
  )
  console.log(HttpServer.formatAddress(Context.get(services, HttpServer.HttpServer).address))
  yield* Effect.promise(() => once(process.stdin.resume(), "end"))
}).pipe(Effect.scoped, Effect.runPromise)
