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

/** Citus knows a database only by its name, so each server needs one made, and the coordinator has to be told of them. */
const onCitus = Effect.gen(function* () {
  const [coordinator, ...nodes] = yield* on(
    citusUrl,
    (sql) =>
      sql`SELECT nodename AS host, nodeport AS port FROM pg_dist_node WHERE noderole = 'primary' ORDER BY groupid`
  )
  const name = `pinwork_test_${randomBytes(8).toString("hex")}`
  for (const server of [coordinator, ...nodes]) {
    const admin = urlOf(server, new URL(citusUrl).pathname)
    yield* Effect.acquireRelease(
      on(admin, (sql) => sql`CREATE DATABASE ${sql(name)} TEMPLATE template0 ENCODING 'UTF8'`),
      () => Effect.orDie(on(admin, (sql) => sql`DROP DATABASE ${sql(name)} WITH (FORCE)`))
    )
    yield* on(urlOf(server, name), (sql) => sql`CREATE EXTENSION citus`)
  }
  const url = urlOf(coordinator, name)
  yield* on(url, (sql) => sql`SELECT FROM citus_set_coordinator_host(${coordinator.host}, ${coordinator.port})`)
  for (const { host, port } of nodes) yield* on(url, (sql) => sql`SELECT FROM citus_add_node(${host}, ${port})`)
  return Layer.merge(
    Layer.succeed(TestDatabase, { url }),
    Layer.provideMerge(Migrations.layer, Database.layer({ url }))
  )
})

/** A migrated database with no partitions yet. */
export const layerBefore =
  citusUrl === undefined
    ? TestDatabase.layer
    : Layer.unwrap(onCitus).pipe(Layer.provide(Layer.succeed(Clock.Clock, Clock.Clock.defaultValue())), Layer.orDie)

/** One with this many added. */
export const layer = (count: number) =>
  Layer.effectDiscard(
    Effect.provide(
      Partitions.use(({ add }) => add(count)),
      Layer.fresh(Partitions.layer)
    )
  ).pipe(Layer.provideMerge(layerBefore), Layer.orDie)
