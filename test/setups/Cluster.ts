/** Postgres and PgBouncer from the system's packages, each in a temporary folder and on a free loopback port. */
import { Effect, Schedule } from "effect"
import { execFile, execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { chownSync, globSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { createServer } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"

// Debian keeps the server's programs off the PATH. The oldest version installed is the one worth testing.
const PATH = [...globSync("/usr/lib/postgresql/*/bin").toSorted(), process.env.PATH, "/usr/sbin"].join(":")

// Neither program runs as root.
const id = (flag) => Number(execFileSync("id", [flag, "nobody"]))
const account = process.getuid() === 0 ? { uid: id("-u"), gid: id("-g") } : undefined
const launch = { ...account, cwd: "/", env: { PATH, LC_ALL: "C" } }

/** Runs one of Postgres's programs, and gives its output. */
export const tool = (name, args, input = "") =>
  Effect.promise(async () => {
    const running = promisify(execFile)(name, args, { ...launch, maxBuffer: Infinity })
    running.child.stdin.on("error", () => {}).end(input)
    return (await running).stdout.trim()
  })

/** Runs SQL, and gives the rows as lines. */
export const psql = (url, sql) => tool("psql", ["-XAtq", "--set=ON_ERROR_STOP=1", url], sql)

/** A temporary folder that the programs may write to. */
export const folder = Effect.acquireRelease(
  Effect.sync(() => {
    const path = mkdtempSync(join(tmpdir(), "pinwork-setup-"))
    if (account) chownSync(path, account.uid, account.gid)
    return path
  }),
  (path) => Effect.sync(() => rmSync(path, { recursive: true }))
)

const freePort = Effect.promise(async () => {
  const probe = createServer().listen(0, "127.0.0.1")
  await once(probe, "listening")
  const { port } = probe.address()
  await once(probe.close(), "close")
  return port
})

/** Runs a server until the scope closes or it is stopped, and waits until it answers. */
const daemon = Effect.fnUntraced(function* (name, args, url) {
  const child = spawn(name, args, { ...launch, stdio: ["ignore", "ignore", "pipe"] })
  let log = ""
  child.stderr.on("data", (chunk) => (log = (log + chunk).slice(-2000)))
  const ended = once(child, "close")
  // To Postgres this is the immediate mode, which writes nothing on the way out.
  const crash = Effect.promise(() => (child.kill("SIGQUIT"), ended))
  yield* Effect.addFinalizer(() => crash)
  yield* Effect.raceFirst(
    Effect.retry(Effect.sandbox(psql(url, "SELECT")), Schedule.spaced("50 millis")),
    Effect.promise(() => ended.then(() => Promise.reject(new Error(`${name} ended: ${log}`))))
  )
  return crash
})

const serve = Effect.fnUntraced(function* (data, settings) {
  const port = yield* freePort
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`
  const all = { port, listen_addresses: "127.0.0.1", unix_socket_directories: "", max_connections: 200, ...settings }
  const args = ["-D", data, ...Object.entries(all).map(([name, value]) => `--${name}=${value}`)]
  return { url, port, crash: yield* daemon("postgres", args, url) }
})

/** A new cluster. */
export const postgres = Effect.fnUntraced(function* (settings = {}) {
  const data = yield* folder
  yield* tool("initdb", ["-D", data, "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-sync"])
  return yield* serve(data, settings)
})

/** A standby that must confirm each of the primary's commits. */
export const synchronousStandbyOf = Effect.fnUntraced(function* (primary, settings = {}) {
  const data = yield* folder
  yield* tool("pg_basebackup", [
    "-D",
    data,
    "-d",
    primary.url,
    "--write-recovery-conf",
    "--checkpoint=fast",
    "--no-sync"
  ])
  const standby = yield* serve(data, settings)
  yield* psql(primary.url, "ALTER SYSTEM SET synchronous_standby_names = '*'; SELECT pg_reload_conf()")
  yield* Effect.repeat(psql(primary.url, "SELECT sync_state FROM pg_stat_replication"), {
    until: (state) => state === "sync",
    schedule: Schedule.spaced("50 millis")
  })
  return standby
})

/** PgBouncer in transaction mode, with so few connections that every client meets every backend. */
export const pgbouncerFor = Effect.fnUntraced(function* (cluster, more = "") {
  const port = yield* freePort
  const file = join(yield* folder, "pgbouncer.ini")
  const settings = `
[databases]
postgres = host=127.0.0.1 port=${cluster.port} user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
${more}
`
  writeFileSync(file, settings, { mode: 0o644 })
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`
  yield* daemon("pgbouncer", [file], url)
  return url
})
