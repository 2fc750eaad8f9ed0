/** What a module of `async` handlers exports, as the worker that `pinwork work` runs. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { type Catalog, Sum } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import type { SqlClient } from "effect/sql/SqlClient"
import { makeClient } from "./open.ts"
import { workerLayer } from "./workerLayer.ts"

type Worker<E> = Layer.Layer<never, E, SqlClient | PgClient>

const ofHandlers = Effect.fnUntraced(function* <E>(
  { jobs, configs }: Catalog.Catalog,
  handlers: unknown,
  refuse: (reason: string) => E
): Effect.fn.Return<Worker<E>, E> {
  const kinds = jobs.variants.map(({ kind }) => kind)
  const named = Predicate.isObject(handlers) ? Object.keys(handlers) : []
  if (!Predicate.isObject(handlers) || named.length === 0) {
    return yield* Effect.fail(
      refuse("Its default export has no handlers: export a worker layer, or an object with a function for each kind")
    )
  }
  for (const name of named) {
    if (!kinds.includes(name)) return yield* Effect.fail(refuse(`The catalog has no job of the kind ${name}`))
    if (!Predicate.isFunction(handlers[name])) return yield* Effect.fail(refuse(`Its ${name} is not a function`))
  }

  const handled = Sum.make(...jobs.variants.filter(({ kind }) => named.includes(kind)))
  const worker = workerLayer(handled, handlers, { configs: configs.variants.length > 0 ? configs : undefined })
  const others = kinds.filter((kind) => !named.includes(kind))
  return others.length === 0
    ? worker
    : Layer.tap(worker, () => Effect.logInfo(`These kinds have no handler here: ${others.join(", ")}`))
})

/** The worker for an object of handlers by kind, or for a function that is given the services and returns one. */
export const workerOfExport = <E>(
  catalog: Catalog.Catalog,
  exported: unknown,
  refuse: (reason: string) => E
): Effect.Effect<Worker<E>, E> =>
  Predicate.isFunction(exported)
    ? makeClient.pipe(
        Effect.flatMap(({ client }) => Effect.promise(async (): Promise<unknown> => exported(client))),
        Effect.flatMap((handlers) => ofHandlers(catalog, handlers, refuse)),
        Layer.unwrap,
        Effect.succeed
      )
    : ofHandlers(catalog, exported, refuse)
