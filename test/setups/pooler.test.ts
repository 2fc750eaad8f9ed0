import { expect, it } from "@effect/vitest"
import { Context, Effect, Layer, Schedule } from "effect"
import { SqlClient } from "effect/sql"
import { Database } from "pinwork/postgres"
import { describe } from "vitest"
import { pinwork, serving } from "../../apps/cli/test/Harness.ts"
import * as Cluster from "./Cluster.ts"
import { readUntilCompleted, rollOut } from "./mainJob.ts"

describe("behind PgBouncer", () => {
  it.live("a slow statement completes while the pooler takes no more clients", () =>
    Effect.gen(function* () {
      const url = yield* Cluster.pgbouncerFor(yield* Cluster.postgres(), "max_client_conn = 1")
      const pool = Database.layer({ url, timeout: "1 second", maxConnections: 1, wait: "10 seconds" })
      const sql = Context.get(yield* Layer.build(pool), SqlClient.SqlClient)
      // The connection that checked the server may not have left yet.
      yield* Effect.retry(sql`SELECT`, { times: 50, schedule: Schedule.spaced("100 millis") })
      expect(yield* sql`SELECT 1 AS one FROM pg_sleep(3)`).toEqual([{ one: 1 }])
      expect((yield* Effect.flip(Layer.build(Database.layer({ url })))).message).toContain("no more connections")
    })
  )

  it.live("a worker that listens on the direct URL wakes without polling", () =>
    Effect.gen(function* () {
      const cluster = yield* Cluster.postgres()
      const env = { DATABASE_URL: yield* Cluster.pgbouncerFor(cluster) }
      const url = yield* serving(["--no-worker"], env)
      const direct = `${cluster.url}?application_name=direct`
      yield* Effect.forkScoped(
        pinwork(["work", "--poll-interval", "1h"], { ...env, PINWORK_DATABASE_DIRECT_URL: direct })
      )
      const listening = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'direct' AND query ~ '^LISTEN'"
      yield* Effect.repeat(Cluster.psql(cluster.url, listening), { until: (count) => count === "1" })

      // The worker's first look could find the first job, but only a hint tells it of the later ones.
      for (const name of ["first", "second", "third"]) {
        const { jobs } = yield* rollOut(url, name)
        expect(yield* readUntilCompleted(url, jobs)).toContainEqual(
          expect.objectContaining({ type: "job.completed", subject: jobs[0] })
        )
      }
    })
  )
})
