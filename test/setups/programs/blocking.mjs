// A worker whose one job blocks the event loop until a byte arrives. It prints the job as that ends.
import { Effect, Layer } from "effect"
import { readSync } from "node:fs"
import { Variant } from "pinwork/domain"
import { Database, Migrations } from "pinwork/postgres"
import { JobQueue, Worker } from "pinwork/queue"

const Compute = Variant.make("Compute")
const compute = Effect.sync(() => (console.log("blocking"), readSync(0, Buffer.alloc(1))))

JobQueue.use((queue) =>
  Effect.gen(function* () {
    const { id } = yield* queue.enqueue(Compute, {})
    yield* queue.awaitResult(id)
    console.log(`completed in attempt ${(yield* queue.getDocument(id)).attempt}`)
  })
).pipe(
  Effect.provide(
    Layer.merge(JobQueue.layer, Worker.layer(Compute, { Compute: () => compute }, { lease: "2 seconds" })).pipe(
      Layer.provide(Migrations.layer),
      Layer.provide(Database.layer({ url: process.env.DATABASE_URL, schema: "other" }))
    )
  ),
  Effect.runPromise
)
