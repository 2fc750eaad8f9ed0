/** A server in a process of its own, so that its heap can be capped. It prints its URL. */
import { Catalog, Sum, Variant } from "@pinwork/domain"
import { Database } from "@pinwork/postgres"
import { Effect, Layer, Schema } from "effect"
import { HttpServer } from "effect/http"
import { Server } from "../src/index.ts"

const fields = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`field${n}`, Schema.String]))
const kinds = Sum.make(
  Variant.make("Blob", { value: Schema.Json }),
  Variant.make("Counts", { value: Schema.Array(Schema.Int) }),
  Variant.make("Rows", { value: Schema.Array(Schema.Struct(fields)) })
)

const server = Server.layer({ catalog: Catalog.make({ configs: kinds, jobs: kinds }), host: "127.0.0.1", port: 0 })
const announce = HttpServer.addressFormattedWith((url) => Effect.sync(() => console.log(url)))

await Effect.runPromise(
  Effect.andThen(announce, Effect.never).pipe(
    Effect.provide(Layer.provide(server, Database.layer({ url: process.argv[2] })))
  )
)
