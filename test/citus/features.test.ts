import { expect, layer } from "@effect/vitest"
import { Effect, Layer, Schema } from "effect"
import { SqlClient } from "effect/sql"
import { Pinwork } from "pinwork"
import { Views } from "pinwork/catalog"
import { Catalog, Sum, Variant } from "pinwork/domain"
import { Partitions } from "pinwork/partitions"
import { JobQueue, SearchIndex } from "pinwork/queue"
import { Applications, ConfigStore } from "pinwork/store"
import { TestDatabase } from "pinwork/testing"
import * as PartitionedDatabase from "../../packages/partitions/test/PartitionedDatabase.ts"

const Note = Variant.make("Note", { n: Schema.Int })
const notes = Sum.make(Note)

layer(Layer.provideMerge(Partitions.layer, PartitionedDatabase.layer(2)), { excludeTestServices: true })(
  "on Citus",
  (it) => {
    it.effect("the views and the search index cover partitions on different nodes", () =>
      Effect.gen(function* () {
        const [sql, queue] = [yield* SqlClient.SqlClient, yield* JobQueue]
        const apps = ["a", "b", "default"]
        for (const [n, app] of apps.entries()) {
          yield* Applications.use(({ ensure }) => ensure(app))
          yield* queue.cancel((yield* queue.enqueue(notes, { _tag: "Note", n }, { app })).id, { app })
        }
        expect(new Set((yield* (yield* Partitions).list).map(({ node }) => node)).size).toBe(3)

        yield* Views.sync(Catalog.make({ configs: notes, jobs: notes }))
        expect(yield* sql`SELECT _app FROM pinwork_jobs."Note" ORDER BY n`).toEqual(apps.map((_app) => ({ _app })))
        yield* SearchIndex.create
        expect((yield* queue.listAllDocuments({ data: { n: 1 } })).items).toMatchObject([{ app: "b" }])
      })
    )

    it.effect("promises join a transaction of another library's", () =>
      Effect.gen(function* () {
        const [sql, { url }] = [yield* SqlClient.SqlClient, yield* TestDatabase]
        const connection = yield* sql.reserve
        const query = (text, values = []) => Effect.runPromise(connection.executeUnprepared(text, values, undefined))
        yield* Effect.promise(async () => {
          await using pinwork = await Pinwork.connect({ url })
          await pinwork.apps.ensure("c")
          await pinwork.work(notes, { Note: async ({ n }, job) => job.step("twice", async () => 2 * n) })
          const ids = []
          for (const end of ["ROLLBACK", "COMMIT"]) {
            await query("BEGIN")
            const within = pinwork.within({ query })
            await within.refs.rollout(notes, "main", { _tag: "Note", n: 1 }, { app: "c" })
            ids.push((await within.jobs.enqueue(Note, { n: 21 }, { app: "c", config: "main", idempotencyKey: "k" })).id)
            await query(end)
          }
          expect(await pinwork.jobs.awaitResult(ids[1], { app: "c" })).toBe(42)
          expect((await pinwork.jobs.listDocuments({ app: "c" })).items).toHaveLength(1)
        })
      }).pipe(Effect.scoped)
    )

    it.effect("collection is refused while a foreign key that Citus does not guard refers to configs", () =>
      Effect.gen(function* () {
        yield* (yield* SqlClient.SqlClient)`CREATE TABLE sites (config bigint REFERENCES pinwork_p1.configs (id))`
        const { message } = yield* Effect.flip(ConfigStore.use(({ collect }) => collect()))
        expect(message).toContain("Citus cannot keep the foreign key from sites to pinwork_p1.configs")
      })
    )
  }
)
