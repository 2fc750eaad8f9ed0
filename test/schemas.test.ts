import { expect, it } from "@effect/vitest"
import { Context, Effect, Layer, Schema } from "effect"
import { SqlClient } from "effect/sql"
import { Views } from "pinwork/catalog"
import { Catalog, Variant } from "pinwork/domain"
import { EventLog } from "pinwork/events"
import { Database, Migrations } from "pinwork/postgres"
import { JobQueue, Rollouts, Worker } from "pinwork/queue"
import { Refs } from "pinwork/store"
import { TestDatabase } from "pinwork/testing"
import { pinwork } from "../apps/cli/test/Harness.ts"
import { Hints } from "../packages/postgres/src/internal/index.ts"
import { eventually } from "../packages/queue/test/Harness.ts"

// Users' own words, which only look like the schema's name.
const Site = Variant.make("pinwork", { pinwork: Schema.String })
const Visit = Variant.make("pinwork.jobs", { pinwork: Schema.String })
const catalog = Catalog.make({ configs: Site, jobs: Visit })

const installation = Effect.fnUntraced(function* (schema) {
  const services = Layer.mergeAll(JobQueue.layer, Rollouts.layer, Refs.layer, EventLog.layer, Hints.layer).pipe(
    Layer.provide(Migrations.layer),
    Layer.provideMerge(Database.layer({ url: (yield* TestDatabase).url, schema }))
  )
  return yield* Layer.build(Layer.fresh(services))
})

const test = (name, body) => it.live(name, () => Effect.provide(Effect.gen(body), TestDatabase.layerEmpty))

test("installations in one database keep their own data, views and notifications", function* () {
  const sql = yield* SqlClient.SqlClient
  const schemas = ["pinwork", "Team-B", "select"]
  const all = yield* Effect.forEach(schemas, installation, { concurrency: "unbounded" })

  const useIt = Effect.fnUntraced(function* (schema) {
    const text = `pinwork.jobs of ${schema}`
    const job = { payload: { pinwork: text }, key: "pinwork", orderKey: "pinwork", queue: "pinwork" }
    const { jobs } = yield* (yield* Rollouts).create(catalog, "pinwork", { pinwork: text }, { jobs: [job] })
    const handlers = {
      "pinwork.jobs": (payload, { config }) => Effect.succeed([payload.pinwork, config.value.pinwork])
    }
    expect(yield* Worker.runUntilIdle(Worker.layer(Visit, handlers, { queue: "pinwork", configs: Site }))).toBe(1)
    expect(yield* (yield* JobQueue).awaitResult(jobs[0])).toEqual([text, text])
    expect((yield* (yield* EventLog).read({ type: "job.*" })).items).toHaveLength(2)

    const { views } = yield* Views.sync(catalog)
    for (const view of views) {
      expect(yield* sql.unsafe(`SELECT pinwork FROM ${Views.nameOf(view)}`)).toEqual([{ pinwork: text }])
    }
  })
  yield* Effect.forEach(schemas, (schema, index) => Effect.provide(useIt(schema), all[index]))

  // Notifications arrive in order, so once the second has come the first would have too.
  const heard = []
  const listener = Context.get(yield* installation("Team-B"), Hints)
  for (const topic of ["theirs", "ours"]) yield* listener.listen(topic, () => heard.push(topic))
  yield* eventually(Effect.void, () => heard.includes("ours"))
  heard.length = 0
  yield* Effect.scoped(Effect.flatMap(installation("pinwork"), (other) => Context.get(other, Hints).send("theirs")))
  yield* Context.get(all[1], Hints).send("ours")
  yield* eventually(Effect.void, () => heard.includes("ours"))
  expect(heard).toEqual(["ours"])
})

test("an installation in another schema leaves nothing under the usual name", function* () {
  const { url } = yield* TestDatabase
  expect(yield* pinwork(["migrate", "--schema", "jobs"], { DATABASE_URL: url })).toMatchObject({ code: 0 })
  expect(yield* pinwork(["gc"], { DATABASE_URL: url, PINWORK_SCHEMA: "jobs" })).toMatchObject({ code: 0 })
  expect(yield* (yield* SqlClient.SqlClient)`SELECT FROM pg_namespace WHERE nspname LIKE 'pinwork%'`).toEqual([])
})

test("views are not made in a schema that holds an installation", function* () {
  yield* installation("shop_jobs")
  const error = yield* Effect.flip(Effect.provide(Views.sync(catalog), yield* installation("shop")))
  expect(error.message).toMatch(/shop_jobs.* holds an installation/)
})

test("a name that is no plain identifier is refused before anything runs", function* () {
  const { url } = yield* TestDatabase
  for (const schema of ['a"; DROP TABLE x; --', "it's", "$$", "", "pg_temp", "pinwork_jobs", "a.b", "x".repeat(49)]) {
    const error = yield* Effect.flip(Effect.provide(Migrations.run, Database.layer({ url, schema })))
    expect(error.message).toMatch(/^Cannot use that schema name: expected at most 48 letters/)
  }
})
