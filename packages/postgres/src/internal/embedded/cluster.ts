import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Redacted from "effect/Redacted"
import { randomBytes } from "node:crypto"
import { createServer } from "node:net"
import { basename, join, resolve } from "node:path"
import { markEmbedded } from "../connection/Connector.ts"
import * as Binaries from "./binaries.ts"
import { EmbeddedPostgresError } from "./error.ts"
import { markOf, runningPort } from "./postmaster.ts"
import { handedFolder, run, unprivilegedAccount } from "./program.ts"

/** Where the server keeps its files. Only `home` changes owner, never the folder that the user named. */
export const layout = (dataDir: string) => {
  const home = resolve(dataDir, "postgres")
  const data = join(home, "data")
  return { home, data, log: join(home, "server.log"), port: join(home, "port"), password: join(data, "password") }
}

/** The URL of a data folder's server. */
export const urlOf = Effect.fnUntraced(function* (dataDir: string, port: number) {
  const fs = yield* FileSystem.FileSystem
  const password = yield* fs.readFileString(layout(dataDir).password)
  const url = `postgres://pinwork:${password}@127.0.0.1:${port}/postgres`
  markEmbedded(url)
  return Redacted.make(url)
})

/** Gives the port back if it is free, or a free one for 0. */
const claimPort = (port: number) =>
  Effect.callback<number, EmbeddedPostgresError>((resume) => {
    const probe = createServer()
    probe.on("error", ({ message }) => resume(Effect.fail(new EmbeddedPostgresError({ reason: message }))))
    probe.listen(port, "127.0.0.1", () => {
      const address = probe.address()
      probe.close(() => resume(Effect.succeed(typeof address === "object" && address !== null ? address.port : port)))
    })
  })

/** Opens the Postgres cluster in a data folder, creating it if there is none. */
export const open = Effect.fnUntraced(function* (dataDir: string, { durable }: { readonly durable: boolean }) {
  const fs = yield* FileSystem.FileSystem
  const paths = layout(dataDir)
  yield* fs.makeDirectory(dataDir, { recursive: true })
  yield* fs.makeDirectory(paths.home, { recursive: true, mode: 0o700 })

  const account = yield* Effect.flatMap(fs.stat(paths.home), unprivilegedAccount)
  const giveAway = (path: string) => (account === undefined ? Effect.void : fs.chown(path, account.uid, account.gid))
  yield* giveAway(paths.home)
  const madeBy = Effect.map(fs.readFileString(join(paths.data, "PG_VERSION")), Number)
  const isNew = !(yield* fs.exists(paths.data))
  let build = yield* Binaries.locate(account, isNew ? undefined : yield* madeBy)

  // The account may be unable to enter the folder's parents, and the tools pass its path through a shell.
  const reachable = account === undefined || (yield* Effect.isSuccess(run("test", ["-w", paths.home], { account })))
  const needsHanding = !reachable || /["$`\\]/.test(paths.home)
  const hand = needsHanding && process.platform === "linux" ? paths.home : undefined
  const asSeen = (path: string) => join(hand === undefined ? paths.home : handedFolder, basename(path))
  const tool = (name: string, data: string, args: ReadonlyArray<string>, log?: string) =>
    run(join(build.bin, name), args, { account, hand, log, env: { PGDATA: asSeen(data) } })

  // The cluster gets its name last, so neither a crash nor a second process ever meets half of one.
  const create = Effect.gen(function* () {
    const draft = join(paths.home, `draft-${randomBytes(4).toString("hex")}`)
    const password = `${draft}.password`
    yield* Effect.addFinalizer(() =>
      Effect.forEach([draft, password], (path) => Effect.ignore(fs.remove(path, { recursive: true })))
    )
    yield* fs.writeFileString(password, randomBytes(24).toString("hex"), { mode: 0o600, flag: "wx" })
    yield* giveAway(password)
    yield* tool("initdb", draft, [
      "--username=pinwork",
      `--pwfile=${asSeen(password)}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--locale=C",
      ...(durable ? [] : ["--no-sync"])
    ])
    // Postgres 15's initdb has no `--set`.
    yield* fs.writeFileString(join(draft, "postgresql.conf"), "max_connections = 200\ntimezone = UTC\n", { flag: "a" })
    yield* fs.rename(password, join(draft, basename(paths.password)))
    yield* fs
      .rename(draft, paths.data)
      .pipe(Effect.catch((error) => Effect.filterOrFail(fs.exists(paths.data), Boolean, () => error)))
  }).pipe(Effect.scoped)
  if (isNew) yield* create
  const needed = yield* madeBy
  // Another process may have won the race to create it, with another build.
  if (isNew && needed !== build.major) build = yield* Binaries.locate(account, needed)

  const explainFailedStart = Effect.gen(function* () {
    // An older server stumbles over a newer folder's settings first, and never says that the versions differ.
    if (build.major !== needed) {
      return yield* new EmbeddedPostgresError({
        reason: `${dataDir} was made by Postgres ${needed}, and this is ${build.major}. Set ${Binaries.setting} to a build of ${needed}`
      })
    }
    const log = yield* fs.readFileString(paths.log)
    const complaint = log.match(/(?<=(FATAL|PANIC): +)\S.*/g)?.at(-1) ?? "it did not start"
    return yield* new EmbeddedPostgresError({ reason: `${complaint} (see ${paths.log})` })
  })

  /** Starts the server unless it is running, on its last port if that is free, and gives the port. */
  const start = Effect.gen(function* () {
    const running = yield* runningPort(paths.data)
    if (running !== undefined) return running

    const port = yield* fs.readFileString(paths.port).pipe(
      Effect.flatMap((last) => claimPort(Number(last))),
      Effect.catchCause(() => claimPort(0))
    )
    const settings = [
      `port=${port}`,
      "listen_addresses=127.0.0.1",
      "unix_socket_directories=",
      yield* markOf(paths.data),
      ...(durable ? [] : ["fsync=off", "full_page_writes=off"])
    ]
    const options = settings.map((setting) => `-c ${setting}`).join(" ")
    yield* tool("pg_ctl", paths.data, ["start", "--silent", "--timeout=600", "-o", options], paths.log).pipe(
      Effect.catch(() => explainFailedStart)
    )
    // Another process may have won the race to start it, on another port.
    const bound = (yield* runningPort(paths.data)) ?? port
    yield* fs.writeFileString(paths.port, String(bound))
    yield* Effect.forEach([paths.port, paths.log], giveAway)
    return bound
  })

  return { start, stop: tool("pg_ctl", paths.data, ["stop", "--silent", "--mode=fast"]) }
})
