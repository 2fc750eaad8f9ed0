/** The connections that the added partitions share: the installation's own, and a set for each Citus node. */
import * as PgClient from "@effect/sql-pg/PgClient"
import * as PgConnection from "@effect/sql-pg/PgConnection"
import { Connector, PartitionSchema, sendOwnSqlThrough, Sidelines } from "@pinwork/postgres/internal"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as RcRef from "effect/RcRef"
import * as Reactivity from "effect/reactivity/Reactivity"
import * as Schedule from "effect/Schedule"
import * as SqlClient from "effect/sql/SqlClient"
import { distributedClient, withAcquirer } from "./clients.ts"
import type { Located, Node } from "./list.ts"

type Client = PgClient.PgClient & SqlClient.SqlClient

// A pool connects on first use, with settings that the installation's own has already accepted.
const poolOf = (config: PgClient.PgPoolConfig) =>
  PgClient.make({ ...config, minConnections: 0 }).pipe(
    Effect.orDie,
    Effect.provideServiceEffect(Reactivity.Reactivity, Reactivity.make)
  )

const serverOf = Effect.fnUntraced(function* (pool: Client, listening: PgConnection.Config) {
  const renewing = yield* poolOf({ ...pool.config, maxConnections: 1 })
  const listener = yield* RcRef.make({ acquire: Effect.flatMap(PgConnection.make(listening), ({ pin }) => pin) })
  const listen: Sidelines["listen"] = (channel, receive) =>
    RcRef.get(listener).pipe(
      Effect.flatMap((connection) => connection.listen(channel)),
      Effect.flatMap(receive),
      Effect.scoped,
      Effect.ignoreCause,
      Effect.repeat(Schedule.spaced("1 second"))
    )
  return { pool, renewing, listen }
})

/** Makes the function that gives a partition its clients. `moveTo` tells them where it is now. */
export const make = Effect.fnUntraced(function* (main: Client) {
  const connectors = Connector.of(main.config)
  const coordinator = yield* serverOf(main, connectors?.direct?.config ?? main.config)
  const nodes = new Map<string, typeof coordinator>()

  const serverAt = Effect.fnUntraced(function* (node: Node | undefined) {
    if (node === undefined || connectors === undefined) return coordinator
    const key = `${node.name} ${node.port}`
    const known = nodes.get(key)
    if (known !== undefined) return known
    const { hosts } = connectors.pool.settings
    // A node that this process cannot reach is reached through the coordinator, and tried again when connections expire.
    const { config } = yield* connectors.pool.withHosts([node, ...hosts])
    const pool = yield* poolOf({ ...main.config, ...config, connectionTTL: "5 minutes" })
    const server = yield* serverOf(pool, (yield* connectors.pool.withHosts([node])).config)
    return (nodes.set(key, server), server)
  })

  return ({ number, distributed }: Located) => {
    const client = PartitionSchema.clientOf(main, number)
    let server = coordinator
    let moved = Latch.makeUnsafe()

    if (distributed)
      sendOwnSqlThrough(
        client,
        distributedClient(client, () => server.pool)
      )

    const listen: Sidelines["listen"] = (channel, receive) => {
      const onNode = Effect.suspend(() =>
        Effect.raceFirst(moved.await, server === coordinator ? Effect.never : server.listen(channel, receive))
      )
      return Effect.raceFirst(coordinator.listen(channel, receive), Effect.forever(onNode))
    }
    const renewing = withAcquirer(
      PartitionSchema.clientOf(main, number),
      Effect.suspend(() => server.renewing.reserve)
    )

    const moveTo = Effect.fnUntraced(function* (node: Node | undefined) {
      const [now, before] = [yield* serverAt(node), moved]
      if (now === server) return
      server = now
      moved = Latch.makeUnsafe()
      before.openUnsafe()
    })
    const context = Context.make(PgClient.PgClient, client).pipe(
      Context.add(SqlClient.SqlClient, client),
      Context.add(Sidelines, { renewing, listen })
    )
    return { context, moveTo }
  }
})
