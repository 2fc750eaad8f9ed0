import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { call, pinwork, serving } from "../../apps/cli/test/Harness.ts"
import * as Cluster from "./Cluster.ts"
import { release1 } from "./release1.ts"

it.live("once partitions are added release 1 refuses to start, and the manual's backup restores them all", () =>
  Effect.gen(function* () {
    const [first, second] = yield* Effect.all([Cluster.postgres(), Cluster.postgres()], { concurrency: 2 })
    yield* pinwork(["partitions", "add", "2"], { DATABASE_URL: first.url })
    const old = yield* release1(["serve", "--port", "0"], first.url)
    yield* old.printed(/the database is newer, so upgrade Pinwork/)
    expect(yield* old.exit).toBe(1)

    const job = { payload: { kind: "RenderDeployment" } }
    const before = yield* serving(["--no-worker"], { DATABASE_URL: first.url })
    yield* call(before, "/v1/apps/shop", { partition: 2 }, "PUT")
    const { id } = yield* call(before, "/v1/apps/shop/jobs", job)

    yield* Cluster.psql(
      second.url,
      yield* Cluster.tool("pg_dump", ["--no-owner", "--schema=pinwork|pinwork_p[0-9]+", first.url])
    )
    const after = yield* serving(["--no-worker"], { DATABASE_URL: second.url })
    expect(yield* call(after, `/v1/apps/shop/jobs/${id}`)).toMatchObject({ state: "pending" })
    expect(Number((yield* call(after, "/v1/apps/shop/jobs", job)).id)).toBeGreaterThan(Number(id))
  })
)
