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

const newName = () => `pinwork_test_${randomBytes(8).toString("hex")}`

const create = (server, name, template) =>
  Effect.acquireRelease(
    onServer(server, (sql) => sql`CREATE DATABASE ${sql(name)} TEMPLATE ${sql(template)} ENCODING 'UTF8'`),
    () => Effect.orDie(onServer(server, (sql) => sql`DROP DATABASE ${sql(name)} WITH (FORCE)`))
  )

/** Has a server refuse connections to a database and end those that it has, or take them again. */
export const allowConnections = (server, name, allowed) =>
  onServer(server, (sql) =>
    Effect.andThen(
      sql`ALTER DATABASE ${sql(name)} ALLOW_CONNECTIONS ${sql.literal(String(allowed))}`,
      sql`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = ${name} AND NOT ${allowed}`
    )
  )

/** An empty database on the Citus, with its first `nodes` nodes. Each server needs the database made for it. */
export const emptyOnCitus = Effect.fnUntraced(function* (nodes = 2) {
  const [coordinator, ...all] = yield* servers
  const name = newName()
  const url = urlOf(coordinator, name)
  const join = Effect.fnUntraced(function* (server, announce) {
    yield* create(server, name, "template0")
    if (nodes === 0) return
    yield* on(urlOf(server, name), (sql) => sql`CREATE EXTENSION citus`)
    yield* on(url, (sql) => sql`SELECT FROM ${sql(announce)}(${server.host}, ${server.port})`)
  })
  const addNode = (server) => join(server, "citus_add_node")
  yield* join(coordinator, "citus_set_coordinator_host")
  yield* Effect.forEach(all.slice(0, nodes), addNode)
  return { url, name, addNode }
})

/** Makes a database with two partitions for tests to copy, which is far quicker than to distribute their own. */
export const makeTemplate = Effect.gen(function* () {
  const { url, name } = yield* emptyOnCitus()
  yield* Effect.scoped(Layer.build(Layer.provide(adding(2), layerAt(url))))
  for (const server of (yield* servers).slice(0, 3)) yield* allowConnections(server, name, false)
  return name
})

const copyOf = Effect.fnUntraced(function* (template) {
  const [name, all] = [newName(), yield* servers]
  for (const server of all.slice(0, 3)) yield* create(server, name, template)
  return { url: urlOf(all[0], name) }
})

/** A database, migrated. */
export const layerAt = (url) =>
  Layer.merge(Layer.succeed(TestDatabase, { url }), Layer.provideMerge(Migrations.layer, Database.layer({ url })))

const onCitus = (database) =>
  Layer.unwrap(Effect.map(database, ({ url }) => layerAt(url))).pipe(
    Layer.provide(Layer.succeed(Clock.Clock, Clock.Clock.defaultValue())),
    Layer.orDie
  )

const adding = (count) =>
  Layer.effectDiscard(
    Effect.provide(
      Partitions.use(({ add }) => add(count)),
      Layer.fresh(Partitions.layer)
    )
  ).pipe(Layer.orDie)

/** A migrated database with no partitions yet. */
export const layerBefore = citusUrl === undefined ? TestDatabase.layer : onCitus(emptyOnCitus())

/** One with this many added. */
export const layer = (count: number) => {
  const template = process.env.PINWORK_TEST_CITUS_TEMPLATE
  return template !== undefined && count === 2
    ? onCitus(copyOf(template))
    : Layer.provideMerge(adding(count), layerBefore)
}
