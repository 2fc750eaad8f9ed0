import { expect } from "@effect/vitest"
import { Job, Limits, Variant } from "@pinwork/domain"
import { Database, Migrations } from "@pinwork/postgres"
import { TestDatabase } from "@pinwork/postgres/testing"
import { Refs } from "@pinwork/store"
import { DateTime, Effect, Layer, Queue, Result, Schema, String as Str } from "effect"
import { SqlClient } from "effect/sql"
import { randomUUID } from "node:crypto"
import { readFileSync } from "node:fs"
import { Canaries, Worker } from "../src/index.ts"
import { Count, scene, suite, Target } from "./Harness.ts"

const literal = (value) => {
  if (value === null) return "NULL"
  const text = DateTime.isDateTime(value) ? DateTime.formatIso(value) : value
  return `'${(typeof text === "object" ? JSON.stringify(text) : String(text)).replaceAll("'", "''")}'`
}

/** The call that has these options as its arguments. */
const callOf = (options, schema = "pinwork") => {
  const named = Object.entries(options).map(([name, value]) => `"${Str.camelToSnake(name)}" => ${literal(value)}`)
  return `SELECT "${schema}".enqueue(${named.join(", ")})::text AS id`
}

const inSql = Effect.map(scene, (own) => {
  const call = (options) =>
    Effect.map(own.sql.unsafe(callOf({ kind: "Count", app: own.app, ...options })).unprepared, ([{ id }]) => id)
  const enqueue = (options) => call({ data: { n: 1 }, queue: own.queue, ...options })
  const refusal = (effect) => Effect.map(Effect.flip(effect), ({ reason }) => reason.cause.message)
  const row = (id) =>
    Effect.map(
      own.sql`SELECT to_jsonb(j) - '{id,turn,created_at,updated_at,weight,traceparent,key}'::text[] AS row FROM pinwork.jobs j WHERE id = ${id}`,
      ([{ row }]) => row
    )
  return { ...own, call, enqueue, refusal, row }
})

const record = (variant) =>
  Worker.runUntilIdle(Worker.layer(variant, { [variant.kind]: () => Effect.void }, { queue: "none" }))
const runAt = DateTime.makeUnsafe("2099-01-31T09:00:00.123Z")
const nested = (levels) => (levels === 0 ? 1 : [nested(levels - 1)])

suite("pinwork.enqueue", (it) => {
  it.effect("has a snake-case argument for every enqueue option, which the manual lists", () =>
    Effect.gen(function* () {
      const sql = yield* SqlClient.SqlClient
      const [{ names }] = yield* sql`SELECT proargnames AS names FROM pg_proc WHERE oid = 'pinwork.enqueue'::regproc`
      const options = [...Object.keys(Job.Options.fields), "version", "app", "idempotencyKey"].map(Str.camelToSnake)
      expect(options.filter((option) => !names.includes(option))).toEqual([])
      const manual = readFileSync(new URL("../../../docs/from-sql.md", import.meta.url), "utf8")
      expect(names.filter((name) => !new RegExp(`^\\| .*\`"?${name}"?\``, "m").test(manual))).toEqual([])
    })
  )

  it.effect("writes the row and the event that the library does, with or without options and defaults", () =>
    Effect.gen(function* () {
      const { app, call, events, jobs, row } = yield* inSql
      yield* Refs.use((refs) => refs.rollout(Target, "live", { host: "a" }, { app }))
      const defaults = { queue: "slow", priority: 3, maxAttempts: 2, timeoutMs: 9, backoff: { baseMs: 7, maxMs: 8 } }
      const all = {
        queue: "own",
        priority: -4,
        maxAttempts: 5,
        timeoutMs: 6,
        config: "live",
        orderKey: "o",
        group: "g"
      }
      // The second replaces the defaults of the first.
      for (const variant of [Variant.make("Tuned").withDefaults(defaults), Variant.make("Tuned")]) {
        yield* record(variant)
        for (const options of [{ runAt }, { runAt, ...all }]) {
          const { id } = yield* jobs.enqueue(variant, {}, { app, ...options })
          const fromSql = yield* call({ kind: "Tuned", ...options })
          expect(yield* row(fromSql)).toEqual(yield* row(id))
          expect(yield* events(fromSql)).toEqual(["job.enqueued"])
        }
      }
    })
  )

  it.effect("takes a null as an argument that was left out, and counts a delay from now", () =>
    Effect.gen(function* () {
      const { enqueue, get } = yield* inSql
      const job = yield* get(yield* enqueue({ data: null, version: null, priority: null, key: null, delayMs: 5000 }))
      expect(job).toMatchObject({ payload: { version: 1, data: {} }, priority: 0, key: null })
      expect(job.runAt.epochMilliseconds - job.createdAt.epochMilliseconds).toBe(5000)
    })
  )

  it.effect("keeps or replaces a twin, and answers a repeat with the first id", () =>
    Effect.gen(function* () {
      const { enqueue, get, refusal, sql, work } = yield* inSql
      const id = yield* enqueue({ key: "k" })
      expect(yield* enqueue({ key: "k", data: { n: 2 } })).toBe(id)
      expect((yield* get(id)).payload.data).toEqual({ n: 1 })
      expect(yield* enqueue({ key: "k", data: { n: 3 }, onDuplicate: "replace" })).toBe(id)
      expect((yield* get(id)).payload.data).toEqual({ n: 3 })

      const once = enqueue({ idempotencyKey: "once" })
      const ids = yield* Effect.all([once, once, once], { concurrency: 3 })
      expect(yield* work({ Count: () => Effect.void })).toBe(2)
      expect(new Set([...ids, yield* once]).size).toBe(1)
      expect(yield* refusal(enqueue({ idempotencyKey: "once", priority: 1 }))).toMatch(/used for a different request/)
      yield* sql`UPDATE pinwork.idempotency_keys SET created_at = now() - interval '25 hours'`
      expect(yield* once).not.toBe(ids[0])
    })
  )

  it.effect("commits and rolls back with the row whose trigger calls it, whatever that row's collation", () =>
    Effect.gen(function* () {
      const { app, queue, sql, work } = yield* inSql
      yield* sql`CREATE TABLE users (n integer, app text COLLATE "POSIX", queue text COLLATE "POSIX")`
      yield* sql`
        CREATE FUNCTION welcome() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          PERFORM pinwork.enqueue(
            'Count', jsonb_build_object('n', NEW.n), app => NEW.app, queue => NEW.queue,
            key => NEW.app || NEW.n, idempotency_key => NEW.app || NEW.n
          );
          RETURN NEW;
        END $$`
      yield* sql`CREATE TRIGGER welcome AFTER INSERT ON users FOR EACH ROW EXECUTE FUNCTION welcome()`
      yield* sql`INSERT INTO users SELECT generate_series(1, 3), ${app}, ${queue}`
      yield* Effect.flip(
        sql.withTransaction(Effect.andThen(sql`INSERT INTO users VALUES (4, ${app}, ${queue})`, Effect.fail("no")))
      )
      const seen = []
      yield* work({ Count: ({ n }) => Effect.sync(() => seen.push(n)) })
      expect(seen).toEqual([1, 2, 3])
    })
  )

  it.effect("has a worker upgrade an old version, and quarantine data that does not decode", () =>
    Effect.gen(function* () {
      const { enqueue, get, work } = yield* inSql
      const bad = yield* Effect.forEach([{ n: "1" }, "null", [1]], (data) => enqueue({ data }))
      const good = yield* Effect.forEach([{ data: { size: 1 } }, { data: { width: 2 }, version: 2 }], (options) =>
        enqueue({ kind: "Resize", ...options })
      )
      yield* work({ Count: () => Effect.void, Resize: ({ width }) => Effect.succeed(width) })
      expect(yield* Effect.forEach(good, get)).toMatchObject([{ result: 1 }, { result: 2 }])
      const quarantined = yield* Effect.forEach(bad, get)
      expect(quarantined).toMatchObject(bad.map(() => ({ state: "quarantined", attempt: 0 })))
      expect(quarantined[0].errors[0].message).toContain("/data/n")
    })
  )

  it.effect("makes a job wait for others, and refuses a list that the library would", () =>
    Effect.gen(function* () {
      const { enqueue, get, refusal, work } = yield* inSql
      const [good, bad] = [yield* enqueue({}), yield* enqueue({ data: { n: 0 }, maxAttempts: 1 })]
      const after = `{${good},${bad}}`
      const ids = yield* Effect.forEach([null, "cancel", "run"], (onDependencyFailure) =>
        enqueue({ after, onDependencyFailure })
      )
      expect(yield* get(ids[0])).toMatchObject({ waitingFor: 2 })
      yield* work({ Count: ({ n }) => (n === 0 ? Effect.fail("no") : Effect.void) })
      expect((yield* Effect.forEach(ids, get)).map(({ state }) => state)).toEqual(["pending", "cancelled", "completed"])

      expect(yield* get(yield* enqueue({ after: "{}", orderKey: "o" }))).toMatchObject({ waitingFor: 0 })
      for (const [options, message] of [
        [{ after: `{${good},987654321}` }, "There is no job 987654321"],
        [{ after: `{${good},NULL}` }, "with no null"],
        [{ after: `{${Array(Limits.dependencies + 1).fill(good)}}` }, `at most ${Limits.dependencies}`],
        [{ after, orderKey: "o" }, "not both"],
        [{ after, key: "k", onDuplicate: "replace" }, "not both"],
        [{ after, onDependencyFailure: "skip" }, '"on_dependency_failure"']
      ]) {
        expect(yield* refusal(enqueue(options))).toContain(message)
      }
    })
  )

  it.effect("shares jobs that name a ref between the two sides of its canary", () =>
    Effect.gen(function* () {
      const { app, jobs, queue, sql } = yield* inSql
      yield* Refs.use((refs) => refs.rollout(Target, "live", { host: "a" }, { app }))
      const steps = [{ percent: 50, minMs: 60_000, minSuccesses: 100 }]
      const { stable, candidate } = yield* Canaries.use((all) =>
        all.start(Target, "live", { host: "b" }, { app, steps })
      )
      yield* sql`SELECT pinwork.enqueue('Count', app => ${app}, queue => ${queue}, config => 'live') FROM generate_series(1, 60)`
      const { items } = yield* jobs.listDocuments({ app })
      expect(new Set(items.map(({ config }) => config))).toEqual(new Set([stable, candidate]))
    }).pipe(Effect.provide(Canaries.layer))
  )

  it.effect("names the kind, application or config that it does not know", () =>
    Effect.gen(function* () {
      const { app, call, enqueue, get, refusal } = yield* inSql
      expect(yield* refusal(call({ kind: "Cuont" }))).toMatch(/No server or worker has recorded the kind "Cuont"/)
      expect(yield* get(yield* enqueue({ kind: "Cuont" }))).toMatchObject({ maxAttempts: Job.defaults.maxAttempts })
      for (const idempotencyKey of [null, "k"])
        expect(yield* refusal(enqueue({ app: "gone", idempotencyKey }))).toBe('There is no application "gone"')
      expect(yield* refusal(enqueue({ config: "gone" }))).toBe(`There is no ref "gone" in the application "${app}"`)
      expect(yield* refusal(enqueue({ config: "a:b:1" }))).toMatch(/^There is no config "a:b:1"/)
    })
  )

  it.effect("has the library's limits, and names the argument that is past one", () =>
    Effect.gen(function* () {
      const { add, enqueue, refusal } = yield* inSql
      const keys = ["", "é".repeat(Limits.keyBytes / 2), `${"é".repeat(Limits.keyBytes / 2)}e`]
      const edges = {
        queue: ["", "-a", "a b", "a\n", "é", "_a.-", "q".repeat(128), "q".repeat(129)],
        priority: [-1, 1].flatMap((sign) => [sign * Limits.priority, sign * (Limits.priority + 1)]),
        delayMs: [-1, 0, Job.maxDelayMs, Job.maxDelayMs + 1],
        maxAttempts: [0, 1, 2 ** 31 - 1],
        timeoutMs: [0, 1, 2 ** 31 - 1],
        version: [0, 1],
        onDuplicate: ["keep", "Replace"],
        ...Object.fromEntries(["key", "orderKey", "group", "idempotencyKey"].map((name) => [name, keys]))
      }
      for (const [name, values] of Object.entries(edges)) {
        for (const options of values.map((value) => ({ [name]: value }))) {
          if (Result.isSuccess(yield* Effect.result(add(1, options)))) yield* enqueue(options)
          else expect(yield* refusal(enqueue(options))).toContain(`expected "${Str.camelToSnake(name)}" to be`)
        }
      }
      for (const kind of ["", "K@2", "a\nb", "k".repeat(129), null])
        expect(yield* refusal(enqueue({ kind }))).toContain('"kind"')
      for (const time of ["infinity", "-infinity", "10000-01-01Z", "0001-01-01Z BC"])
        expect(yield* refusal(enqueue({ runAt: time }))).toContain("between the years 1 and 9999")
      expect(yield* refusal(enqueue({ runAt, delayMs: 1 }))).toContain("not both")
      expect(yield* refusal(enqueue({ app: null }))).toContain('"app" is null')
    })
  )

  it.effect("takes data as large and as deep as the library does, and no number that a worker would round", () =>
    Effect.gen(function* () {
      const { app, enqueue, get, jobs, refusal } = yield* inSql
      const Any = Variant.make("Any", { value: Schema.Json })
      const padded = (text) => ({ value: ['\\", "', { " ": "\\" }, text] })
      const room = Limits.documentBytes - JSON.stringify({ kind: "Any", version: 1, data: padded("") }).length
      for (const [fits, past, message] of [
        [padded(" ".repeat(room)), padded(" ".repeat(room + 1)), `has ${Limits.documentBytes + 1} bytes`],
        [{ value: nested(Limits.depth - 2) }, { value: nested(Limits.depth - 1) }, "more than 64 levels"]
      ]) {
        yield* Effect.andThen(jobs.enqueue(Any, fits, { app }), Effect.flip(jobs.enqueue(Any, past, { app })))
        yield* enqueue({ kind: "Any", data: fits })
        expect(yield* refusal(enqueue({ kind: "Any", data: past }))).toContain(message)
      }
      const exact = [2 ** 53, 2 ** 63, 1e23, -Number.MAX_VALUE, 0.1]
      expect((yield* get(yield* enqueue({ data: exact }))).payload.data).toEqual(exact)
      for (const data of ['{"ids": [9007199254740993]}', "-1e400"])
        expect(yield* refusal(enqueue({ data }))).toContain("would round")
    })
  )

  it.effect("serves a role that has the manual's grants, which can do nothing else", () =>
    Effect.gen(function* () {
      const { app, get, queue, refusal, sql } = yield* inSql
      const role = `enqueuer_${randomUUID().slice(0, 8)}`
      yield* Effect.acquireRelease(sql.unsafe(`CREATE ROLE ${role}`), () =>
        Effect.orDie(Effect.andThen(sql.unsafe(`DROP OWNED BY ${role}`), sql.unsafe(`DROP ROLE ${role}`)))
      )
      const asRole = (text) =>
        sql.withTransaction(Effect.andThen(sql.unsafe(`SET LOCAL ROLE ${role}`), sql.unsafe(text)))
      const manual = readFileSync(new URL("../../../docs/from-sql.md", import.meta.url), "utf8")
      const [usage, execute] = manual.match(/^GRANT .*(?= TO shop;)/gm)
      const call = callOf({ kind: "Count", app, queue, key: "k", orderKey: "o", idempotencyKey: "i" })

      yield* sql.unsafe(`${usage} TO ${role}`)
      expect(yield* refusal(asRole(call))).toBe("permission denied for function enqueue")
      yield* sql.unsafe(`${execute} TO ${role}`)
      // An upgrade installs the function again.
      yield* sql`UPDATE pinwork.schema_changes SET checksum = '' WHERE name LIKE '%/enqueue.sql'`
      expect(yield* Migrations.run).toEqual(["functions"])
      const [{ id }] = yield* asRole(call)
      expect(yield* get(id)).toMatchObject({ state: "pending" })
      for (const text of [
        "TABLE pinwork.all_jobs",
        "DELETE FROM pinwork.kind_defaults",
        "SELECT pinwork.hold_application('default')"
      ])
        expect(yield* refusal(asRole(text))).toMatch(/^permission denied/)
      const others = yield* sql`
        SELECT proname FROM pg_proc
        WHERE pronamespace = 'pinwork'::regnamespace AND prosecdef AND has_function_privilege(${role}, oid, 'EXECUTE')`
      expect(others).toEqual([{ proname: "enqueue" }])
    })
  )

  it.effect("sends no notification when asked not to", () =>
    Effect.gen(function* () {
      const { enqueue, sql } = yield* inSql
      const locks = sql`SELECT FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()`
      const hints = (notify) => sql.withTransaction(Effect.andThen(enqueue({ notify }), locks))
      expect([(yield* hints(true)).length, (yield* hints(false)).length]).toEqual([1, 0])
    })
  )

  it.effect.each(["pinwork", "Team-B"])("in the schema %s wakes a worker that would not poll for an hour", (schema) =>
    Effect.gen(function* () {
      const { queue, sql } = yield* inSql
      const started = yield* Queue.unbounded()
      const worker = Worker.layer(
        Count.withDefaults({ queue }),
        { Count: ({ n }) => Queue.offer(started, n) },
        { pollInterval: "1 hour" }
      )
      const database = Database.layer({ url: (yield* TestDatabase).url, schema })
      yield* Layer.build(Layer.fresh(worker.pipe(Layer.provide(Migrations.layer), Layer.provide(database))))
      for (let n = 0; n < 5; n++) {
        yield* sql.withTransaction(
          Effect.tap(sql.unsafe(callOf({ kind: "Count", data: { n } }, schema)), Effect.sleep(20))
        )
        expect(yield* Queue.take(started)).toBe(n)
      }
    })
  )
})
