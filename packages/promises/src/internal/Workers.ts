import type { PgClient } from "@effect/sql-pg/PgClient"
import type { Sum } from "@pinwork/domain"
import { Maintenance } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"
import { Closed } from "../errors.ts"
import type { RunningWorker, WorkOptions } from "../Handlers.ts"
import type { Calls } from "./Calls.ts"
import { workerLayer } from "./workerLayer.ts"

/** The workers that one `Pinwork` has started. */
export class Workers {
  readonly #calls: Calls<SqlClient | PgClient>
  readonly #stops = new Set<() => Promise<void>>()
  #closed = false

  constructor(calls: Calls<SqlClient | PgClient>) {
    this.#calls = calls
  }

  /** Starts a worker, and maintenance beside it. */
  async start(
    jobs: Sum.Any,
    handlers: Readonly<Record<string, unknown>>,
    { maintenance = true, ...options }: WorkOptions<Sum.Any | undefined> = {}
  ): Promise<RunningWorker> {
    if (this.#closed) throw new Closed()
    const upkeep = maintenance === false ? Layer.empty : Maintenance.layer(maintenance === true ? {} : maintenance)
    const layer = Layer.provide(upkeep, workerLayer(jobs, handlers, options))
    const scope = Scope.makeUnsafe()
    const started = this.#calls.run(Scope.provide(Effect.asVoid(Layer.build(layer)), scope))

    let stopped: Promise<void> | undefined
    const stop = () =>
      (stopped ??= Promise.allSettled([started])
        .then(() => Effect.runPromise(Scope.close(scope, Exit.void)))
        .finally(() => this.#stops.delete(stop)))
    this.#stops.add(stop)

    try {
      await started
    } catch (error) {
      await stop()
      throw error
    }
    return { stop, [Symbol.asyncDispose]: stop }
  }

  /** Refuses new workers, and stops the others side by side. */
  readonly close: Effect.Effect<void> = Effect.promise(async () => {
    this.#closed = true
    await Promise.all(Array.from(this.#stops, (stop) => stop()))
  })
}
