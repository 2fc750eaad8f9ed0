/** Puts a `Pinwork` together. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { Foreign, ownSql } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Record from "effect/Record"
import * as Scope from "effect/Scope"
import type { SqlClient } from "effect/sql/SqlClient"
import { Closed } from "../errors.ts"
import type { Client } from "../Client.ts"
import { offers, type Services } from "../services/index.ts"
import * as Backend from "./backend.ts"
import { Calls, toPromise } from "./Calls.ts"
import { type Join, methodsOf } from "./offer.ts"
import { Workers } from "./Workers.ts"

type Database = SqlClient | PgClient

/**
 * The promises over the database in the context, and the calls behind them. Closing the scope stops the workers, whose
 * handlers may use the services to the last, and only then the services.
 */
export const makeClient = Effect.gen(function* () {
  const services = yield* Layer.build(Backend.services)
  const calls = new Calls(Context.merge(yield* Effect.context<Database>(), services))
  const workers = new Workers(calls)
  yield* Effect.addFinalizer(() => Effect.andThen(workers.close, calls.close))

  const sql = yield* ownSql
  const offered = (join?: Join) =>
    Record.map(offers, ({ service, ways }) =>
      methodsOf(Context.getUnsafe(services, service as Context.Key<unknown, object>), ways, calls, join)
    ) as unknown as Services // `Methods` gives the types of what `methodsOf` makes.

  const client: Client = {
    ...offered(),
    work: (jobs, handlers, options) => workers.start(jobs, handlers, options),
    within: (transaction) => offered((call) => Foreign.join(sql, transaction, call))
  }
  return { client, calls }
})

/** Builds a database, and makes something on it that `close` releases. Every caller waits for the same closing. */
export const open = async <A extends object, R>(
  database: Layer.Layer<R, unknown>,
  make: Effect.Effect<A, unknown, R | Scope.Scope>
): Promise<A & AsyncDisposable & { close(): Promise<void> }> => {
  const scope = Scope.makeUnsafe()
  const opening = Effect.flatMap(Layer.build(database), (context) => Effect.provideContext(make, context)).pipe(
    Scope.provide(scope),
    Effect.onError(() => Scope.close(scope, Exit.void))
  )
  const made = await toPromise(Effect.runFork(opening), () => new Closed())
  let closing: Promise<void> | undefined
  const close = () => (closing ??= Effect.runPromise(Scope.close(scope, Exit.void)))
  return { ...made, close, [Symbol.asyncDispose]: close }
}
