import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { createWriteStream } from "node:fs"
import { join } from "node:path"
import { crashCode } from "../catalog.ts"
import * as Proxy from "./proxy.ts"

/** A `pinwork` process, which reaches Postgres through a proxy of its own. */
export interface Node {
  readonly name: string
  readonly proxy: Proxy.Proxy
  /** Where a server listens; it changes with each start. */
  url(): string
  pid(): number
  signal(signal: "SIGSTOP" | "SIGCONT"): Effect.Effect<void>
  /** Kills it with SIGKILL, starts it again, and waits until it is ready. */
  readonly restart: Effect.Effect<void>
  /** Starts it again if a job has killed it. */
  readonly revive: Effect.Effect<void>
}

/** What a process is, and where its output and its troubles go. */
export interface Options {
  readonly name: string
  readonly args: ReadonlyArray<string>
  readonly databaseUrl: string
  readonly folder: string
  readonly surprises: Array<string>
}

const command = join(import.meta.dirname, "../../../cli/src/main.ts")
const ready = /^(?:Listening on (\S+)|Waiting for jobs)$/m

/** Starts a process, and waits until it is ready. */
export const start = Effect.fnUntraced(function* (options: Options): Effect.fn.Return<Node, never, Scope.Scope> {
  const { name, args, folder, surprises } = options
  const proxy = yield* Proxy.start(options.databaseUrl)
  const log = createWriteStream(join(folder, `${name}.log`))
  let child: ChildProcess | undefined
  let url = ""

  const launch = Effect.callback<void>((resume) => {
    // Nothing is inherited, so that no setting of the caller's can point it at another database.
    const env = { DATABASE_URL: proxy.url }
    const started = spawn(process.execPath, ["--conditions=pinwork-source", command, ...args], { env, cwd: folder })
    child = started
    started.stdout.pipe(log, { end: false })
    started.stderr.pipe(log, { end: false })
    started.stdout.on("data", (chunk) => {
      const line = ready.exec(String(chunk))
      if (line === null) return
      url = line[1] ?? ""
      resume(Effect.void)
    })
    started.on("exit", (code, signal) => {
      if (child !== started) return
      child = undefined
      if (code === crashCode) return resume(Effect.void)
      surprises.push(`${name} exited by itself, with ${code ?? signal}`)
      resume(Effect.die(new Error(`${name} did not start: see ${log.path.toString()}`)))
    })
  })

  const kill = Effect.promise(async () => {
    const doomed = child
    child = undefined
    if (doomed?.kill("SIGKILL")) await once(doomed, "exit")
  })

  yield* Effect.addFinalizer(() => kill)
  yield* launch
  return {
    name,
    proxy,
    url: () => url,
    pid: () => child?.pid ?? 0,
    signal: (signal) => Effect.sync(() => void child?.kill(signal)),
    restart: Effect.andThen(kill, launch),
    revive: Effect.suspend(() => (child === undefined ? launch : Effect.void))
  }
})
