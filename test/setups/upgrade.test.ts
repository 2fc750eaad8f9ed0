import { expect, it } from "@effect/vitest"
import { Effect, Fiber, Schedule } from "effect"
import { call, pinwork, serving, worker } from "../../apps/cli/test/Harness.ts"
import { pgDump } from "../formats/pgDump.ts"
import * as Cluster from "./Cluster.ts"
import { doMainJob, readUntilCompleted, rollOut } from "./mainJob.ts"
import { release1, serveRelease1 } from "./release1.ts"

const app = "/v1/apps/default"
const render = { payload: { kind: "RenderDeployment" }, config: "pinned" }
const ids = ({ items }) => items.map(({ id }) => id)

/** Every way in which a client uses the queue. Each gives the jobs that it made, and dies if a call fails. */
const uses = (url) => {
  const enqueue = (options) => Effect.map(call(url, `${app}/jobs`, { ...render, ...options }), ({ id }) => [id])
  const read = (path) => () => Effect.as(call(url, path), [])
  return [
    () => enqueue({}),
    (n) => enqueue({ key: `key-${n}` }),
    (n) => enqueue({ key: `replaced-${n % 3}`, onDuplicate: "replace" }),
    (n) => enqueue({ orderKey: `line-${n % 20}` }),
    () => Effect.map(call(url, `${app}/jobs/batch`, { items: [render, render, render] }), ids),
    (n) => Effect.map(rollOut(url, `ref-${n}`), ({ jobs }) => jobs),
    Effect.fnUntraced(function* () {
      const made = yield* enqueue({ queue: "remote" })
      const [{ lease }] = (yield* call(url, "/v1/leases", { queue: "remote", waitMs: 10_000 })).items
      yield* call(url, `/v1/leases/${lease}/heartbeat`, {})
      yield* call(url, `/v1/leases/${lease}/complete`, {})
      return made
    }),
    Effect.fnUntraced(function* () {
      const [id] = yield* enqueue({ delayMs: 3_600_000 })
      yield* call(url, `${app}/jobs/${id}/cancel`, {})
      yield* call(url, `${app}/jobs/${id}/retry`, {})
      return [id]
    }),
    read(`${app}/jobs?limit=5`),
    read("/v1/queues"),
    read("/v1/events?after=now")
  ]
}

/** Keeps a server busy. `more` waits until every kind of use has been made several times more. */
const load = Effect.fnUntraced(function* (url) {
  const jobs = new Set()
  const rounds = uses(url).map(() => 0)
  let stopped = false
  const fiber = yield* Effect.forEach(
    uses(url),
    Effect.fnUntraced(function* (use, index) {
      for (; !stopped; rounds[index]++) for (const id of yield* use(rounds[index])) jobs.add(id)
    }),
    { concurrency: "unbounded" }
  ).pipe(Effect.forkChild)

  const more = Effect.suspend(() => {
    const before = [...rounds]
    const done = Effect.sync(() => rounds.every((count, index) => count > before[index] + 15))
    return Effect.raceFirst(Effect.repeat(done, { until: Boolean, schedule: Schedule.spaced(20) }), Fiber.join(fiber))
  })
  const stop = Effect.suspend(() => ((stopped = true), Effect.as(Fiber.join(fiber), jobs)))
  return { more, stop }
})

it.live("release 1 serves and works through an upgrade with no failed call, and starts again afterwards", () =>
  Effect.gen(function* () {
    const { url } = yield* Cluster.postgres()
    // It runs under a role that may use the tables, and no more.
    expect(yield* (yield* release1(["migrate"], url)).exit).toBe(0)
    yield* Cluster.psql(
      url,
      `CREATE ROLE app LOGIN;
       CREATE ROLE analyst;
       GRANT USAGE ON SCHEMA pinwork TO app, analyst;
       GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA pinwork TO app;
       GRANT USAGE ON ALL SEQUENCES IN SCHEMA pinwork TO app;
       GRANT SELECT ON pinwork.jobs TO analyst`
    )
    const asApp = url.replace("postgres@", "app@")
    const old = yield* serveRelease1(["--log-level", "warn"], asApp)
    yield* call(old.url, `${app}/refs/pinned/rollouts`, { document: worker("pinned") })
    yield* call(old.url, "/v1/queues/remote", { concurrency: 5 }, "PUT")

    const busy = yield* load(old.url)
    yield* busy.more
    expect(yield* pinwork(["migrate"], { DATABASE_URL: url })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Applied functions")
    })
    yield* busy.more
    yield* Effect.scoped(Effect.andThen(serving([], { DATABASE_URL: asApp }), busy.more))
    const jobs = yield* busy.stop

    const events = yield* readUntilCompleted(old.url, jobs)
    expect(events.filter(({ type }) => type === "job.completed")).toHaveLength(jobs.size)
    expect(events.filter(({ type }) => type === "job.retrying")).toEqual([])
    expect(old.output()).not.toMatch(/"level":"(warn|error)/i)
    expect(yield* Cluster.psql(url, "SELECT has_table_privilege('analyst', 'pinwork.seen_workers', 'SELECT')")).toBe(
      "f"
    )

    yield* old.signal("SIGTERM")
    yield* old.exit
    const again = yield* serveRelease1([], asApp)
    const { jobs: last } = yield* rollOut(again.url, "afterwards")
    yield* readUntilCompleted(again.url, last)
  })
)

it.live("release 1 claims no job of a workflow, passes its endings on, and prunes no dependency that is needed", () =>
  Effect.gen(function* () {
    const { url } = yield* Cluster.postgres()
    const current = yield* serving(["--no-worker"], { DATABASE_URL: url })
    yield* call(current, `${app}/refs/pinned/rollouts`, { document: worker("pinned") })
    const enqueue = (options) => Effect.map(call(current, `${app}/jobs`, { ...render, ...options }), ({ id }) => id)
    const lease = (server) => Effect.map(call(server, "/v1/leases", { max: 10 }), ({ items }) => items)

    const stepped = yield* enqueue({})
    const [{ lease: held }] = yield* lease(current)
    yield* call(current, `/v1/leases/${held}/steps/first`, { result: 1 }, "PUT")
    yield* call(current, `/v1/leases/${held}/snooze`, { delayMs: 0 })
    const signalled = yield* enqueue({})
    yield* call(current, `${app}/jobs/${signalled}/signals/go`, {})
    const needed = yield* enqueue({})
    const dependent = yield* enqueue({ after: [needed] })
    const plain = yield* enqueue({})

    // Its own worker runs the two plain jobs, the last of which is behind all the others.
    const old = yield* serveRelease1([], url)
    yield* readUntilCompleted(old.url, [needed, plain])
    yield* call(old.url, `${app}/jobs/${stepped}/cancel`, {})
    yield* call(old.url, `${app}/jobs/${stepped}/retry`, {})
    expect(yield* lease(old.url)).toEqual([])
    yield* Effect.andThen(old.signal("SIGTERM"), old.exit)

    // It prunes as it starts, and one statement takes all that it may.
    yield* Cluster.psql(url, "UPDATE pinwork.finished_jobs SET finished_at = now() - interval '1 hour'")
    const pruning = yield* serveRelease1(["--job-retention", "1m"], url)
    const left = Effect.map(call(pruning.url, `${app}/jobs`), ids)
    expect(
      yield* Effect.repeat(left, { until: (found) => !found.includes(plain), schedule: Schedule.spaced(20) })
    ).toEqual([dependent, needed, signalled, stepped])

    const taken = new Map((yield* lease(current)).map((item) => [item.job.id, item]))
    expect(taken.get(stepped)).toMatchObject({ steps: { first: 1 }, job: { attempt: 1 } })
    expect(taken.get(signalled)).toMatchObject({ signals: { go: null }, job: { attempt: 1 } })
    expect(ids(yield* call(current, `/v1/leases/${taken.get(dependent).lease}/dependencies`))).toEqual([needed])
  })
)

it.live("release 1 keeps to the limits of groups, and rejects a worker's token that has limits", () =>
  Effect.gen(function* () {
    const { url } = yield* Cluster.postgres()
    const current = yield* serving(["--no-worker"], { DATABASE_URL: url })
    yield* call(current, `${app}/refs/pinned/rollouts`, { document: worker("pinned") })
    yield* call(current, "/v1/queues/default", { concurrencyPerGroup: 1 }, "PUT")
    yield* call(current, `${app}/jobs/batch`, { items: ["a", "a", "a", "b"].map((group) => ({ ...render, group })) })

    const admin = "a-long-admin-token-of-release-1-0123456789"
    const old = yield* serveRelease1(["--no-worker"], url, { PINWORK_ADMIN_TOKEN: admin })
    const send = (token, method, path, body?) =>
      Effect.promise(async () => {
        const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" }
        const response = await fetch(old.url + path, { method, headers, ...(body && { body: JSON.stringify(body) }) })
        return { status: response.status, ...(await response.json()) }
      })
    const leaseWith = (limits) =>
      Effect.flatMap(call(current, "/v1/tokens", { role: "worker", ...limits }), ({ token }) =>
        send(token, "POST", "/v1/leases", { max: 10 })
      )
    expect((yield* leaseWith({ app: "default" })).status).toBe(401)
    expect((yield* leaseWith({ queues: ["default"] })).status).toBe(401)

    // Its settings neither clear the limit nor move the jobs out of its reach.
    expect((yield* send(admin, "PUT", "/v1/queues/default", { concurrencyPerApp: 9 })).status).toBe(200)
    expect((yield* leaseWith({})).items).toHaveLength(2)
    expect((yield* leaseWith({})).items).toEqual([])
    const first = yield* send(admin, "GET", `${app}/jobs?state=pending&limit=1`)
    expect(yield* send(admin, "GET", `${app}/jobs?state=pending&cursor=${first.next}`)).toMatchObject({
      items: [{}],
      next: null
    })
  })
)

it.live("a database that release 1 made ends up the same as a new one, on which release 1 also runs", () =>
  Effect.gen(function* () {
    const [upgraded, fresh] = yield* Effect.all([Cluster.postgres(), Cluster.postgres()], { concurrency: 2 })
    expect(yield* (yield* release1(["migrate"], upgraded.url)).exit).toBe(0)
    const migrated = ({ url }) =>
      Effect.andThen(pinwork(["migrate"], { DATABASE_URL: url }), pgDump(url, "--schema-only"))
    const schema = yield* migrated(fresh)
    expect(schema).toContain("pinwork.schema_changes")
    expect(yield* migrated(upgraded)).toBe(schema)
    yield* doMainJob((yield* serveRelease1([], fresh.url)).url)
  })
)
