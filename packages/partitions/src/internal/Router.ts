import { PgClient } from "@effect/sql-pg/PgClient"
import { inRealTime, ownSql, ownSqlOf } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as RcRef from "effect/RcRef"
import * as Schedule from "effect/Schedule"
import * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import * as Connections from "./connections.ts"
import { locate, type Located } from "./list.ts"

type Clients = SqlClient | PgClient

/** A partition, as this process reaches it. */
export interface Partition {
  readonly number: number
  /** For Pinwork's own statements in it. */
  readonly sql: SqlClient
  /** Builds a layer on it. What the layers of one partition have in common is built once. */
  build<A, E, R>(layer: Layer.Layer<A, E, R>): Effect.Effect<Context.Context<A>, E, Exclude<R, Clients> | Scope.Scope>
}

/** How often a process that keeps running looks for partitions that were added or moved. */
const interval = "2 seconds"

/** Knows the installation's partitions. Each is at the index of its number. */
export class Router extends Context.Service<
  Router,
  {
    /** Partition 0. */
    readonly home: Partition
    /** As last seen. */
    known(): ReadonlyArray<Partition>
    /** The same, but it looks if it has never managed to. */
    readonly current: Effect.Effect<ReadonlyArray<Partition>, SqlError>
    /** Looks now. */
    readonly refresh: Effect.Effect<ReadonlyArray<Partition>, SqlError>
    /** The partition with a number, if there is one. */
    find(number: number): Effect.Effect<Partition | undefined, SqlError>
    /** Keeps looking, until the scope closes. */
    readonly watch: Effect.Effect<void, never, Scope.Scope>
    /** Starts something in each added partition: in those that are known before it returns, and in others as they come. */
    inEachAdded<E, R>(
      start: (partition: Partition) => Effect.Effect<unknown, E, R>
    ): Effect.Effect<void, E, R | Scope.Scope>
  }
>()("pinwork/partitions/Router") {
  static readonly layer: Layer.Layer<Router, never, Clients> = Layer.effect(
    Router,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const main = yield* PgClient
      const scope = yield* Effect.scope
      const atStart = yield* Effect.context<Scope.Scope>()
      const connect = yield* Effect.cached(Connections.make(main))
      const oneAtATime = Semaphore.makeUnsafe(1)
      const watchers = new Set<(partition: Partition) => void>()
      const movers: Array<(node: Located["node"]) => Effect.Effect<void, never, Scope.Scope>> = []

      const partitionOn = (number: number, context: Context.Context<Clients>, memoMap: Layer.MemoMap): Partition => ({
        number,
        sql: ownSqlOf(Context.get(context, SqlClient)),
        build: (layer) =>
          Effect.flatMap(Effect.scope, (own) =>
            Effect.provideContext(Layer.buildWithMemoMap(layer, memoMap, own), context)
          )
      })
      const clients = Context.pick(SqlClient, PgClient)(yield* Effect.context<Clients>())
      const home = partitionOn(0, clients, Context.getUnsafe(atStart, Layer.CurrentMemoMap))
      let partitions: ReadonlyArray<Partition> = [home]
      let hasLooked = false

      const note = Effect.fnUntraced(
        function* (added: ReadonlyArray<Located>) {
          for (const located of added) {
            if (located.number === partitions.length) {
              const { context, moveTo } = (yield* connect)(located)
              const partition = partitionOn(located.number, context, Layer.makeMemoMapUnsafe())
              movers[located.number] = moveTo
              yield* moveTo(located.node)
              partitions = [...partitions, partition]
              for (const start of watchers) start(partition)
            }
            yield* movers[located.number]?.(located.node) ?? Effect.void
          }
          hasLooked = true
          return partitions
        },
        // Pools outlive the call that first needs them, and must not keep its transaction or its span.
        Effect.setContext(Context.add(atStart, Scope.Scope, scope)),
        Effect.uninterruptible,
        oneAtATime.withPermit
      )
      const refresh = Effect.withTracerEnabled(Effect.flatMap(locate(sql), note), false)

      const looking = yield* RcRef.make({
        acquire: Effect.ignore(refresh).pipe(Effect.schedule(Schedule.spaced(interval)), inRealTime, Effect.forkScoped)
      })
      const watch = Effect.asVoid(RcRef.get(looking))

      const inEachAdded = Effect.fnUntraced(function* <E, R>(
        start: (partition: Partition) => Effect.Effect<unknown, E, R>
      ) {
        const context = yield* Effect.context<R | Scope.Scope>()
        const own = Context.get(context, Scope.Scope)
        const later = (partition: Partition): void =>
          void Effect.runForkWith(context)(Effect.forkIn(Effect.ignoreCause(start(partition), { log: true }), own))
        const now = yield* Effect.acquireRelease(
          Effect.sync(() => (watchers.add(later), partitions.slice(1))),
          () => Effect.sync(() => watchers.delete(later))
        )
        yield* watch
        yield* Effect.forEach(now, start, { concurrency: "unbounded", discard: true })
      })

      // A process also starts while its database is away.
      yield* refresh.pipe(Effect.timeout("2 seconds"), Effect.ignore, inRealTime)
      return Router.of({
        home,
        known: () => partitions,
        current: Effect.suspend(() => (hasLooked ? Effect.succeed(partitions) : refresh)),
        refresh,
        find: (number) =>
          number < partitions.length ? Effect.succeed(partitions[number]) : Effect.map(refresh, (all) => all[number]),
        watch,
        inEachAdded
      })
    })
  )
}
