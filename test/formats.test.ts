import { expect, it, layer } from "@effect/vitest"
import { Effect, Layer } from "effect"
import { SqlClient } from "effect/sql"
import { globSync, readdirSync, readFileSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { Migrations } from "pinwork/postgres"
import { TestDatabase } from "pinwork/testing"
import { serve, until } from "../apps/server/test/Harness.ts"
import { code, migrations } from "../packages/postgres/src/internal/migrations/files.ts"
import * as Release from "../packages/postgres/src/internal/migrations/Release.ts"
import { fireDue } from "../packages/queue/src/internal/schedules/ticker.ts"
import { Enqueuer } from "../packages/queue/src/internal/enqueue/Enqueuer.ts"
import { adminToken, catalog, site, step } from "./formats/catalog.ts"

const restore = Effect.fnUntraced(function* (file) {
  const sql = yield* SqlClient.SqlClient
  yield* sql.batch([
    sql`SELECT set_config('check_function_bodies', 'off', true), set_config('test.dump', ${readFileSync(file, "utf8")}, true)`,
    sql`DO $$ BEGIN EXECUTE current_setting('test.dump'); END $$`
  ])
  yield* Migrations.run
})

it("SQL that differs from the newest recording's comes with a new release number", () => {
  const newest = Math.max(
    ...readdirSync(join(import.meta.dirname, "formats"))
      .map(Number)
      .filter(Boolean)
  )
  const dump = readFileSync(join(import.meta.dirname, `formats/${newest}/dump.sql`), "utf8")
  const changed = [...migrations, ...code].some(({ checksum }) => !dump.includes(checksum))
  expect(Release.current).toBe(changed ? newest + 1 : newest)
})

const names = ({ items }) => items.map(({ job }) => job.payload.data.name)

for (const file of globSync(join(import.meta.dirname, "formats/*/dump.sql"))) {
  const { answers, token, running } = JSON.parse(readFileSync(join(dirname(file), "answers.json"), "utf8"))
  const restored = Layer.provideMerge(Layer.effectDiscard(restore(file)), TestDatabase.layerEmpty)

  layer(restored, { excludeTestServices: true })(`A database of format ${basename(dirname(file))}`, (it) => {
    it.effect("gives the answers that it gave when it was recorded", () =>
      Effect.gen(function* () {
        const api = yield* serve({ catalog, adminToken })
        const { "/v1/events?limit=1000": log, ...others } = answers
        for (const [path, body] of Object.entries(others)) {
          const { lag: _, ...lasting } = body
          expect((yield* api.get(path)).body, path).toMatchObject(lasting)
        }
        expect((yield* api.get("/v1/events?limit=1000")).body.items).toMatchObject([
          ...log.items,
          { type: "app.created", id: String(Number(log.next) + 1) },
          { type: "app.deleted", id: String(Number(log.next) + 2) }
        ])
      })
    )

    it.effect("keeps its addresses, numbers, keys and tokens", () =>
      Effect.gen(function* () {
        const sql = yield* SqlClient.SqlClient
        const api = yield* serve({ catalog, adminToken })
        for (const app of ["default", "signed"]) {
          for (const { address, document } of answers[`/v1/apps/${app}/configs?upgrade=true`].items) {
            expect((yield* api.post(`/v1/apps/${app}/configs`, document)).body).toMatchObject({
              address,
              created: false
            })
          }
        }
        const rollout = yield* api.post("/v1/apps/default/refs/removed/rollouts", { document: site("new") })
        expect(rollout.body.number).toBe(2)

        const keyed = step("keyed", { key: "one", priority: 5 })
        yield* sql`UPDATE pinwork.idempotency_keys SET created_at = now()`
        const repeat = yield* api.post("/v1/apps/default/jobs", keyed, { "idempotency-key": "once" })
        expect(repeat.status).toBe(201)
        expect((yield* api.post("/v1/apps/default/jobs", keyed)).body).toMatchObject({
          id: repeat.body.id,
          duplicate: true
        })

        expect((yield* api.as(token).get("/v1/apps")).body.items).toMatchObject([{ name: "signed" }])
      })
    )

    it.effect("goes on with its jobs and schedules", () =>
      Effect.gen(function* () {
        const sql = yield* SqlClient.SqlClient
        const api = yield* serve({ catalog, adminToken })
        const take = (queue) => Effect.map(api.post("/v1/leases", { queue, max: 100 }), ({ body }) => body)
        expect((yield* api.post(`/v1/leases/${running.lease}/complete`)).status).toBe(204)

        const due = yield* take("default")
        expect(names(due)).toEqual(["keyed", "pinned", "pinned", "head"])
        expect(due.items[1].config).toMatchObject({ version: 2, data: { host: "two" } })
        yield* api.post(`/v1/leases/${due.items[3].lease}/complete`)
        expect(names(yield* take("default"))).toEqual(["tail"])
        expect(names(yield* take("held"))).toEqual([])

        yield* api.post("/v1/apps/default/jobs/retry", { state: "failed" })
        expect(names(yield* take("worked"))).toEqual(["failed"])

        yield* sql`UPDATE pinwork.schedules SET next_run_at = now()`
        yield* Effect.provide(fireDue, Enqueuer.layer)
        expect((yield* take("ticks")).items).toMatchObject([{ config: site("old") }])
      })
    )
  })
}

for (const file of globSync(join(import.meta.dirname, "formats/*/partitioned.sql"))) {
  const { answers } = JSON.parse(readFileSync(join(dirname(file), "partitioned.json"), "utf8"))

  it.live(`a partitioned database of format ${basename(dirname(file))} gives its answers, and goes on`, () =>
    Effect.gen(function* () {
      yield* restore(file)
      const api = yield* serve({ catalog, adminToken })
      for (const [path, body] of Object.entries(answers)) expect((yield* api.get(path)).body, path).toMatchObject(body)

      const { id } = (yield* api.post("/v1/apps/far/jobs", step("new"))).body
      expect(answers["/v1/jobs"].items.map((job) => job.id)).not.toContain(id)
      const taken = []
      const take = Effect.map(api.post("/v1/leases", { max: 9 }), ({ body }) => taken.push(...names(body)))
      yield* until(take, (count) => count >= 3)
      expect(taken.toSorted()).toEqual(["default", "far", "new"])
    }).pipe(Effect.scoped, Effect.provide(TestDatabase.layerEmpty))
  )
}
