/** `pinwork serve` with a heap of 512 MB, and the means to send it heavy requests. */
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import { join } from "node:path"
import { BenchError } from "./BenchError.ts"
import { serve } from "./command.ts"
import { folderOnDisk, root } from "./Postgres.ts"

const kinds = {
  Any: [{ schema: {} }],
  Counts: [{ schema: { items: { type: "integer" } } }],
  Unique: [{ schema: { uniqueItems: true } }]
}

/** Makes a request, reads the answer to its end, and fails unless its status is one of those expected. */
export type Call = (
  route: string,
  options?: { readonly body?: string | Uint8Array<ArrayBuffer>; readonly expect?: ReadonlyArray<number> }
) => Effect.Effect<void, BenchError>

/** Serves a database from the sources until the scope closes. A route is a method and a path, where `~` is `default`'s. */
export const cappedServer = Effect.fnUntraced(function* (databaseUrl: string) {
  const catalog = join(yield* folderOnDisk, "catalog.json")
  const text = JSON.stringify({ configs: kinds, jobs: kinds })
  yield* Effect.orDie(FileSystem.FileSystem.use((fs) => fs.writeFileString(catalog, text)))
  const url = yield* serve(
    join(root, "apps/cli/src/main.ts"),
    ["--database-url", databaseUrl, "--catalog", catalog, "--no-worker"],
    ["--conditions=pinwork-source", "--max-old-space-size=512"]
  )
  const call: Call = (route, { body = null, expect = [200, 201] } = {}) =>
    Effect.tryPromise({
      try: async (signal) => {
        const [method = "", path = ""] = route.replace("~", "/v1/apps/default").split(" ")
        const response = await fetch(url + path, {
          method,
          body,
          signal,
          headers: { "content-type": "application/json" }
        })
        await response.body?.pipeTo(new WritableStream())
        if (!expect.includes(response.status)) throw new Error(`status ${response.status}`)
      },
      catch: (error) => new BenchError({ message: `${route}: ${String(error)}` })
    })
  return call
})
