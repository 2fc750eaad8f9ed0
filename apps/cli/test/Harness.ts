import { ConfigProvider, Console, Deferred, Effect } from "effect"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { run } from "../src/Cli.ts"

/** Runs the command in this process, with only these variables set. `onLine` hears standard output as it comes. */
export const pinwork = Effect.fnUntraced(function* (args, env = {}, onLine = () => {}) {
  const stdout = []
  const stderr = []
  const log = (text) => (stdout.push(text), onLine(text))
  const code = yield* run(args).pipe(
    Effect.provideService(Console.Console, { ...console, log, error: (text) => stderr.push(text) }),
    Effect.provideService(ConfigProvider.ConfigProvider, ConfigProvider.fromEnv({ env }))
  )
  return { code, stdout: stdout.join("\n"), stderr: stderr.join("\n") }
})

/** Runs `serve` in this process until the scope closes, and gives its URL. */
export const serving = Effect.fnUntraced(function* (args, env = {}) {
  const url = yield* Deferred.make()
  const onLine = (line) => Deferred.doneUnsafe(url, Effect.succeed(line.replace("Listening on ", "")))
  yield* pinwork(["serve", "--port", "0", ...args], env, onLine).pipe(
    Effect.flatMap(({ stderr }) => Deferred.die(url, new Error(stderr))),
    Effect.forkScoped
  )
  return yield* Deferred.await(url)
})

/** Calls the API: a POST if there is a body, unless the method is given. */
export const call = (url, path, body?, method = body ? "POST" : "GET") =>
  Effect.promise(async (signal) => {
    const headers = { "content-type": "application/json" }
    const response = await fetch(url + path, { method, headers, signal, ...(body && { body: JSON.stringify(body) }) })
    if (!response.ok) throw new Error(await response.text())
    return response.status === 204 ? undefined : response.json()
  })

/** Writes files, given by their paths inside a folder. */
export const write = (folder, files) => {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content))
  }
  return folder
}

/** A folder of mode 0700 with these files in it, removed when the scope closes. */
export const folderWith = (files = {}) =>
  Effect.acquireRelease(
    Effect.sync(() => write(mkdtempSync(join(tmpdir(), "pinwork-cli-")), files)),
    (folder) => Effect.sync(() => rmSync(folder, { recursive: true }))
  )

const ownMain = join(import.meta.dirname, "../src/main.ts")

/** Runs the command in a process group of its own, as a shell would. The scope's end is a Ctrl-C. */
export const spawnPinwork = Effect.fnUntraced(function* (args, { cwd, env, main = ownMain }) {
  const child = spawn(process.execPath, ["--conditions=pinwork-source", main, ...args], { cwd, env, detached: true })
  const ended = once(child, "close")
  let output = ""
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => child.emit("output", (output += chunk)))
  }

  const signal = (name) => Effect.sync(() => process.kill(-child.pid, name))
  const exit = Effect.promise(() => ended.then(([code, signal]) => code ?? signal))
  yield* Effect.addFinalizer(() =>
    child.exitCode === null && child.signalCode === null ? Effect.andThen(signal("SIGINT"), exit) : Effect.void
  )

  /** Waits until the process has printed a match, and gives it. */
  const printed = (pattern) =>
    Effect.promise(async () => {
      const died = ended.then(() => pattern.test(output) || Promise.reject(new Error(`It ended with: ${output}`)))
      while (!pattern.test(output)) await Promise.race([once(child, "output"), died])
      died.catch(() => {})
      return output.match(pattern)
    })
  return { signal, exit, printed, output: () => output }
})

/** A valid config of the built-in catalog. */
export const worker = (workerName) => ({
  kind: "CloudflareWorker",
  data: { workerName, accountId: "0123456789abcdef0123456789abcdef" }
})
