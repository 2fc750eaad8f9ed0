/** Records today's storage format in a new folder: `pnpm record-format NUMBER`. It needs the system's Postgres. */
import { NodeRuntime } from "@effect/platform-node"
import { Effect, Layer } from "effect"
import { SqlClient } from "effect/sql"
import { mkdirSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { Partitions } from "pinwork/partitions"
import { Database, Migrations } from "pinwork/postgres"
import { Maintenance } from "pinwork/queue"
import { serve, until } from "../../apps/server/test/Harness.ts"
import * as Cluster from "../setups/Cluster.ts"
import { adminToken, catalog, site, step } from "./catalog.ts"
import { pgDump } from "./pgDump.ts"
import { populate } from "./populate.ts"

const inApp = ["configs?upgrade=true", "refs", "refs/production", "refs/production/rollouts", "jobs", "schedules"]
const inApps = (...apps) => apps.flatMap((app) => inApp.map((path) => `/v1/apps/${app}/${path}`))

/** An age is not stored, and will have grown. Nor is the sentence that says how long a canary has yet to wait. */
const withoutAges = (key, value) =>
  key.endsWith("AgeMs") || (key === "waitingFor" && typeof value === "string") ? undefined : value

const answersTo = (api, paths) =>
  Effect.all(Object.fromEntries(paths.map((path) => [path, Effect.map(api.get(path), ({ body }) => body)])))

/** Runs maintenance until each of these tables has a row, and then until `meanwhile` is done. */
const maintained = Effect.fnUntraced(function* (tables, meanwhile) {
  const sql = yield* SqlClient.SqlClient
  yield* Layer.build(Layer.provide(Maintenance.layer({ jobRetention: "36500 days" }), Partitions.layer))
  for (const table of tables) yield* until(sql`SELECT FROM pinwork.${sql(table)}`, (rows) => rows.length > 0)
  return yield* meanwhile
}, Effect.scoped)

const whole = Effect.fnUntraced(function* (url) {
  yield* maintained(["last_maintenance", "chosen_retentions"], Effect.void)
  const api = yield* serve({ catalog, adminToken })
  const { waits, ...told } = yield* populate(api)
  const answers = yield* answersTo(api, [
    ...["apps", "queues", "tokens", "consumers/audit", "events?limit=1000"].map((path) => `/v1/${path}`),
    ...inApps("default", "signed"),
    `/v1/apps/default/jobs/${waits.id}/steps`,
    "/v1/apps/signed/refs/production/canary"
  ])
  // These events have no position yet when the dump is taken.
  yield* api.put("/v1/apps/passing")
  yield* api.delete("/v1/apps/passing")
  return { dump: yield* pgDump(url, "--inserts"), told: { ...told, answers } }
})

const partitioned = Effect.fnUntraced(function* (url) {
  yield* Effect.provide(
    Partitions.use(({ add }) => add(1)),
    Partitions.layer
  )
  const api = yield* serve({ catalog, adminToken })
  yield* api.put("/v1/apps/far", { partition: 1 })
  for (const app of ["default", "far"]) {
    yield* api.post(`/v1/apps/${app}/refs/production/rollouts`, { document: site(app), jobs: [step(app)] })
  }
  const answers = yield* answersTo(api, ["/v1/apps", "/v1/jobs", "/v1/events?app=far", ...inApps("default", "far")])
  return { dump: yield* maintained(["partition_duties"], pgDump(url, "--inserts")), told: { answers } }
})

const record = Effect.fnUntraced(function* (fill, dumpFile, answersFile) {
  const { url } = yield* Cluster.postgres()
  const filled = Effect.scoped(Effect.andThen(Migrations.run, fill(url)))
  const { dump, told } = yield* Effect.provide(filled, Database.layer({ url }))
  writeFileSync(dumpFile, dump)
  writeFileSync(answersFile, JSON.stringify(told, withoutAges, 2))
}, Effect.scoped)

Effect.gen(function* () {
  const folder = join(import.meta.dirname, process.argv[2])
  mkdirSync(folder)
  yield* record(whole, join(folder, "dump.sql"), join(folder, "answers.json"))
  yield* record(partitioned, join(folder, "partitioned.sql"), join(folder, "partitioned.json"))
}).pipe(NodeRuntime.runMain)
