import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type * as Http from "node:http"

/** Opens when the server starts to close, so that long polls and streams end instead of holding it up. */
export class Shutdown extends Context.Service<Shutdown, Latch.Latch>()("pinwork/server/Shutdown") {
  static readonly layer: Layer.Layer<Shutdown> = Layer.effect(Shutdown, Latch.make())

  /** Starts the shutdown when the scope closes. Call it once the server is serving, so that it runs before that waits. */
  static onRelease(server: Http.Server): Effect.Effect<void, never, Shutdown | Scope.Scope> {
    return Effect.addFinalizer(() =>
      Shutdown.use((latch) => {
        // Node closes idle connections only once, and would then wait for those whose answers were still to come.
        const sweep = setInterval(() => server.closeIdleConnections(), 20).unref()
        server.once("close", () => clearInterval(sweep))
        return latch.open
      })
    )
  }
}
