import { expect, it } from "@effect/vitest"
import { ConfigProvider, Effect, Exit, Layer, Redacted, Schedule, Scope } from "effect"
import { SqlClient } from "effect/sql"
import { spawn } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, describe } from "vitest"
import { Database, EmbeddedPostgres } from "../src/index.ts"

// Like a home folder, this one has mode 0700. The name below it would not survive a shell.
const home = mkdtempSync(join(tmpdir(), "pinwork-home-"))
const dataDir = join(home, process.platform === "linux" ? 'my "$data"' : "my data")
const lockFile = join(dataDir, "postgres", "data", "postmaster.pid")
afterAll(() => rmSync(home, { recursive: true }))

const query = (url, text) =>
  Effect.provide(
    SqlClient.SqlClient.use((sql) => sql.unsafe(text)),
    Database.layer({ url })
  )
const isRunning = Effect.map(EmbeddedPostgres.find(dataDir), ({ running }) => running)

describe("EmbeddedPostgres", () => {
  it.live("a folder that was never used has no URL", () =>
    Effect.gen(function* () {
      expect((yield* Effect.flip(EmbeddedPostgres.find(home))).message).toContain("it has never run in")
    })
  )

  it.live("a named build that cannot run is an error, not a reason to use another", () =>
    Effect.gen(function* () {
      const named = ConfigProvider.layer(ConfigProvider.fromUnknown({ PINWORK_POSTGRES_BIN: home }))
      const { message } = yield* Effect.flip(Effect.provide(EmbeddedPostgres.start({ dataDir }), named))
      expect(message).toContain(`PINWORK_POSTGRES_BIN names ${home}, where`)
    })
  )

  it.live("users that start at once share one server, which stops when the last one leaves", () =>
    Effect.gen(function* () {
      const scopes = [yield* Scope.fork(yield* Effect.scope), yield* Scope.fork(yield* Effect.scope)]
      const urls = yield* Effect.forEach(scopes, (scope) => Scope.provide(EmbeddedPostgres.start({ dataDir }), scope), {
        concurrency: "unbounded"
      })
      expect(Redacted.value(urls[0])).toBe(Redacted.value(urls[1]))

      yield* Scope.close(scopes[0], Exit.void)
      expect(yield* query(urls[1], "SELECT 1 AS one")).toEqual([{ one: 1 }])
      yield* Scope.close(scopes[1], Exit.void)
      expect(yield* isRunning).toBe(false)
    })
  )

  it.live("the server is durable, UTF-8, on loopback only, and behind a password that only its owner can read", () =>
    Effect.gen(function* () {
      const url = yield* EmbeddedPostgres.start({ dataDir })
      const settings = "fsync full_page_writes synchronous_commit server_encoding listen_addresses".split(" ")
      const [row] = yield* query(url, `SELECT ${settings.map((name) => `current_setting('${name}') AS ${name}`)}`)
      expect(Object.values(row)).toEqual(["on", "on", "on", "UTF8", "127.0.0.1"])

      const guess = Object.assign(new URL(Redacted.value(url)), { password: "guess" })
      expect((yield* Effect.flip(query(guess.href, "SELECT"))).message).toContain("password authentication failed")
      expect(statSync(join(dataDir, "postgres", "data", "password")).mode & 0o777).toBe(0o600)
    })
  )

  it.live("the PG variables, which are for some other database, are ignored", () =>
    Effect.gen(function* () {
      const env = { ...process.env, PGSSLMODE: "verify-full", PGOPTIONS: "--nope", PGSERVICE: "nope" }
      const rows = yield* EmbeddedPostgres.start({ dataDir }).pipe(
        Effect.flatMap((url) => query(url, "SELECT 1 AS one")),
        Effect.provide(ConfigProvider.layer(ConfigProvider.fromEnv({ env })))
      )
      expect(rows).toEqual([{ one: 1 }])
    })
  )

  it.live("a password that changes is asked for at each new connection", () =>
    Effect.gen(function* () {
      const admin = yield* EmbeddedPostgres.start({ dataDir })
      yield* query(admin, "CREATE ROLE app LOGIN")
      const url = Object.assign(new URL(Redacted.value(admin)), { username: "app" }).href
      let token
      const rotate = (next) => query(admin, `ALTER ROLE app PASSWORD '${(token = next)}'`)

      for (const password of [async () => token, Effect.sync(() => Redacted.make(token))]) {
        yield* rotate("first")
        const sql = yield* Effect.provide(SqlClient.SqlClient, yield* Layer.build(Database.layer({ url, password })))
        // Postgres normalises this one before it hashes it.
        yield* rotate("\uFB01ne\u00A0se\u00ADcond")
        expect(yield* sql`SELECT current_user::text`).toEqual([{ current_user: "app" }])
      }
      const failing = Database.layer({ url, password: () => Promise.reject(new Error("no credentials")) })
      expect((yield* Effect.flip(Layer.build(failing))).message).toContain("cannot get the password: no credentials")
    })
  )

  it.live("a server that is killed comes back at the same URL with its data", () =>
    Effect.gen(function* () {
      const url = yield* EmbeddedPostgres.start({ dataDir })
      yield* query(url, "CREATE TABLE kept AS SELECT 1 AS one")
      const postmaster = () => Number.parseInt(readFileSync(lockFile, "utf8"))
      const killed = postmaster()
      process.kill(killed, "SIGKILL")

      const rows = yield* Effect.retry(query(url, "SELECT * FROM kept"), Schedule.spaced("50 millis"))
      expect(rows).toEqual([{ one: 1 }])
      expect(postmaster()).not.toBe(killed)
    })
  )

  it.live("a folder that another major version made is refused, and the version that it needs is named", () =>
    Effect.gen(function* () {
      const older = join(home, "older")
      yield* Effect.scoped(EmbeddedPostgres.start({ dataDir: older, durable: false }))
      writeFileSync(join(older, "postgres", "data", "PG_VERSION"), "14\n")
      const { message } = yield* Effect.flip(EmbeddedPostgres.start({ dataDir: older }))
      expect(message).toMatch(/older was made by Postgres 14, and this is \d\d\. Set PINWORK_POSTGRES_BIN/)
    })
  )

  it.live.runIf(process.platform === "linux")(
    "a lock file whose id now belongs to another process is no obstacle",
    () =>
      Effect.gen(function* () {
        const { uid, gid } = statSync(join(dataDir, "postgres"))
        const bystander = yield* Effect.acquireRelease(
          Effect.sync(() => spawn("sleep", ["60"], { uid, gid, cwd: "/" })),
          (child) => Effect.sync(() => child.kill())
        )
        writeFileSync(lockFile, `${bystander.pid}\n${dataDir}\n0\n1\n`)
        expect(yield* query(yield* EmbeddedPostgres.start({ dataDir }), "SELECT 1 AS one")).toEqual([{ one: 1 }])
      })
  )
})
