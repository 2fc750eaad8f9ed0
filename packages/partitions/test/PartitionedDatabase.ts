/** Test databases with partitions: on plain Postgres, or on the Citus whose coordinator `PINWORK_TEST_CITUS_URL` names. */
import { Database, Migrations } from "@pinwork/postgres"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Clock, Effect, Layer } from "effect"
import { SqlClient } from "effect/sql"
import { randomBytes } from "node:crypto"
import { Partitions } from "../src/index.ts"

export const citusUrl = process.env.PINWORK_TEST_CITUS_URL

const on = (url, use) => Effect.provide(SqlClient.SqlClient.use(use), Layer.fresh(Database.layer({ url })))

const urlOf = ({ host, port }, database) =>
  Object.assign(new URL(citusUrl), { hostname: host, port, pathname: database }).href

/** The servers of the Citus, its coordinator first. */
export const servers = Effect.suspend(() =>
  on(
    citusUrl,
    (sql) =>
      sql`SELECT nodename AS host, nodeport AS port FROM pg_dist_node WHERE noderole = 'primary' ORDER BY groupid`
  )
)

/** Runs statements on one of them, outside any test's database. */
export const onServer = (server, use) => on(urlOf(server, new URL(citusUrl).pathname), use)

/** The URL of an empty database on the Citus, with its first `nodes` nodes. Each server needs the database made for it. */
export const emptyOnCitus = Effect.fnUntraced(function* (nodes = 2) {
  const [coordinator, ...all] = yield* servers
  const name = `pinwork_test_${randomBytes(8).toString("hex")}`
  const create = Effect.fnUntraced(function* (server) {
    yield* Effect.acquireRelease(
      onServer(server, (sql) => sql`CREATE DATABASE ${sql(name)} TEMPLATE template0 ENCODING 'UTF8'`),
      () => Effect.orDie(onServer(server, (sql) => sql`DROP DATABASE ${sql(name)} WITH (FORCE)`))
    )
    if (nodes > 0) yield* on(urlOf(server, name), (sql) => sql`CREATE EXTENSION citus`)
  })
  const url = urlOf(coordinator, name)
  const addNode = ({ host, port }) =>
    Effect.andThen(
      create({ host, port }),
      on(url, (sql) => sql`SELECT FROM citus_add_node(${host}, ${port})`)
    )

  yield* create(coordinator)
  if (nodes > 0)
    yield* on(url, (sql) => sql`SELECT FROM citus_set_coordinator_host(${coordinator.host}, ${coordinator.port})`)
  yield* Effect.forEach(all.slice(0, nodes), addNode)
  return { url, name, addNode }
})

/** A database, migrated. */
export const layerAt = (url) =>
  Layer.merge(Layer.succeed(TestDatabase, { url }), Layer.provideMerge(Migrations.layer, Database.layer({ url })))

/** A migrated database with no partitions yet. */
export const layerBefore =
  citusUrl === undefined
    ? TestDatabase.layer
    : Layer.unwrap(Effect.map(emptyOnCitus(), ({ url }) => layerAt(url))).pipe(
        Layer.provide(Layer.succeed(Clock.Clock, Clock.Clock.defaultValue())),
        Layer.orDie
      )

/** One with this many added. */
export const layer = (count: number) =>
  Layer.effectDiscard(
    Effect.provide(
      Partitions.use(({ add }) => add(count)),
      Layer.fresh(Partitions.layer)
    )
  ).pipe(Layer.provideMerge(layerBefore), Layer.orDie)
