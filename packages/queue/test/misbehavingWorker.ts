/** A worker process whose jobs block its event loop until it is sent a byte, kill it, or only take a moment. */
import { Variant } from "@pinwork/domain"
import { Database } from "@pinwork/postgres"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { readSync } from "node:fs"
import { Worker } from "../src/index.ts"

const [url, queue] = process.argv.slice(2)

const Count = ({ n }) => {
  if (n === -1) return Effect.sync(() => (console.log("blocking"), readSync(0, Buffer.alloc(1))))
  if (n === -2)
    return Effect.delay(
      Effect.sync(() => process.kill(process.pid, "SIGKILL")),
      20
    )
  return Effect.sleep(300)
}

Worker.layer(Variant.make("Count", { n: Schema.Int }), { Count }, { queue, lease: "2 seconds" }).pipe(
  Layer.provide(Database.layer({ url })),
  Layer.launch,
  Effect.runFork
)
