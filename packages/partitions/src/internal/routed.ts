/** Makes a service that covers every partition, from its own layer and a table of how each method is routed. */
import type { PgClient } from "@effect/sql-pg/PgClient"
import { PartitionSchema } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Stream from "effect/Stream"
import { Directory } from "./Directory.ts"
import { type Partition, Router } from "./Router.ts"

/** What a route that is written out has to work with. */
export interface Routing<S> {
  readonly router: Router["Service"]
  readonly directory: Directory["Service"]
  /** The service in partition 0. */
  readonly home: S
  /** Lasts as long as the service. */
  readonly scope: Scope.Scope
  /** Makes a call on the service in a partition. */
  at<A, E, R>(partition: Partition, call: (service: S) => Effect.Effect<A, E, R>): Effect.Effect<A, E, R>
  /** The same in an application's partition. */
  inApp<A, E, R>(
    app: string | undefined,
    call: (service: S) => Effect.Effect<A, E, R>
  ): Effect.Effect<A, E | SqlError, R>
  /** The partition that gave an id. One that none gave leads to partition 0, which refuses it. */
  ofId(id: string): Effect.Effect<Partition, SqlError>
}

type Index<I> = I extends `${infer N extends number}` ? N : never

/** The positions of the arguments that may name an application. */
type AppAt<Args> = { [I in keyof Args]-?: "app" extends keyof NonNullable<Args[I]> ? Index<I> : never }

/** How one method is routed. */
export type Route<S, Method> =
  | ((routing: Routing<S>) => Method)
  | (Method extends (...args: infer Args) => infer Answer
      ? Answer extends Stream.Stream<unknown, unknown, unknown> & { readonly channel: unknown }
        ? { readonly streamByApp: AppAt<Args>[number] }
        : { readonly byApp: AppAt<Args>[number] } | (Args[0] extends string ? { readonly byLease: 0 } : never)
      : never)

type AnyEffect = Effect.Effect<unknown, unknown>
type AnyRoute<S> = Partial<Record<"byApp" | "streamByApp" | "byLease", number>> | ((routing: Routing<S>) => unknown)

const appIn = (options: unknown): unknown => (Predicate.hasProperty(options, "app") ? options.app : undefined)

/** The id of the job that a lease is for. */
export const idIn = (lease: unknown): string => (Predicate.isString(lease) ? (lease.split(".", 2)[1] ?? "") : "")

/** The routed service. It does not compile until `routes` names every method. */
export const routed = <I, S extends object>(
  tag: Context.Key<I, S>,
  layer: Layer.Layer<I, never, SqlClient | PgClient>,
  routes: { readonly [K in keyof S]: Route<S, S[K]> }
): Layer.Layer<I, never, SqlClient | PgClient> =>
  Layer.effect(
    tag,
    Effect.gen(function* () {
      const [router, directory, home] = [yield* Router, yield* Directory, yield* tag]
      const atStart = yield* Effect.context<Scope.Scope>()
      const built = new Map([[router.home, home]])
      const oneAtATime = Semaphore.makeUnsafe(1)

      const build = Effect.fnUntraced(
        function* (partition: Partition) {
          const service = built.get(partition) ?? Context.get(yield* partition.build(layer), tag)
          return (built.set(partition, service), service)
        },
        Effect.setContext(atStart),
        Effect.uninterruptible,
        oneAtATime.withPermit
      )
      const at: Routing<S>["at"] = (partition, call) => {
        const service = built.get(partition)
        return service === undefined ? Effect.flatMap(build(partition), call) : call(service)
      }
      const ofId = (id: string) => {
        const number = PartitionSchema.numberOf(id)
        return number >= 1
          ? Effect.map(router.find(number), (found) => found ?? router.home)
          : Effect.succeed(router.home)
      }
      const inApp = <A, E, R>(app: unknown, call: (service: S) => Effect.Effect<A, E, R>) =>
        directory.inApp(app, (partition) => at(partition, call))

      const scope = Context.get(atStart, Scope.Scope)
      const methodOf = (route: AnyRoute<S>, name: string): unknown => {
        if (Predicate.isFunction(route)) return route({ router, directory, home, scope, at, inApp, ofId })
        // `Route` has checked that the method takes these arguments, and whether it gives an effect or a stream.
        const call =
          <A>(args: ReadonlyArray<unknown>) =>
          (service: S) =>
            (Reflect.get(service, name) as (...args: ReadonlyArray<unknown>) => A)(...args)
        const { byApp, streamByApp, byLease = 0 } = route
        return (...args: ReadonlyArray<unknown>) => {
          if (byApp !== undefined) return inApp(appIn(args[byApp]), call<AnyEffect>(args))
          if (streamByApp === undefined) {
            return Effect.flatMap(ofId(idIn(args[byLease])), (partition) => at(partition, call<AnyEffect>(args)))
          }
          const service = Effect.flatMap(directory.lookUp(appIn(args[streamByApp])), (found) =>
            at(found, Effect.succeed)
          )
          return Stream.unwrap(Effect.map(service, call<Stream.Stream<unknown, unknown>>(args)))
        }
      }
      // The table has a route for each method, and each route gives what that method does.
      return Record.map(routes as Record<string, AnyRoute<S>>, methodOf) as S
    })
  ).pipe(Layer.provide([layer, Directory.layer]), Layer.provide(Router.layer))
