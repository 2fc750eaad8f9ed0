import { expect, it } from "@effect/vitest"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Effect } from "effect"
import { SqlClient } from "effect/sql"
import { call, pinwork, serving, worker } from "./Harness.ts"

it.live("partitions are added under a running server, and the commands cover them", () =>
  Effect.gen(function* () {
    const sql = yield* SqlClient.SqlClient
    const { url: DATABASE_URL } = yield* TestDatabase
    const env = { DATABASE_URL, PINWORK_URL: yield* serving(["--log-level", "none"], { DATABASE_URL }) }
    const output = (...args) => Effect.map(pinwork(args, env), ({ stdout, stderr }) => stdout + stderr)

    expect(yield* output("partitions", "add", "2")).toMatch(
      /Added 2 partitions[^]*log of its own[^]*backup[^]*foreign keys/
    )
    expect(yield* output("apps", "create", "shop", "--partition", "2")).toContain("in partition 2")
    const job = { payload: { kind: "RenderDeployment" } }
    yield* call(env.PINWORK_URL, "/v1/apps/shop/refs/main/rollouts", { document: worker("kept"), jobs: [job] })
    yield* call(env.PINWORK_URL, "/v1/apps/shop/configs", worker("loose"))
    const { items } = yield* call(env.PINWORK_URL, "/v1/events?app=shop&type=job.completed&waitMs=30000")
    expect(items).toMatchObject([{ subject: "200000000000001" }])

    expect(yield* output("partitions")).toMatch(/2 +pinwork_p2 +1/)
    expect(yield* output("events", "--partition", "2")).toContain("rollout.created")
    expect(yield* output("check", "--database-url", DATABASE_URL)).toContain("all that is stored: 2 rows")
    expect(yield* output("gc", "--grace", "0s")).toContain("Removed 1 config")
    yield* output("views")
    expect(yield* sql`SELECT _app, "workerName" FROM pinwork_configs."CloudflareWorker"`).toEqual([
      { _app: "shop", workerName: "kept" }
    ])
  }).pipe(Effect.scoped, Effect.provide(TestDatabase.layer))
)
