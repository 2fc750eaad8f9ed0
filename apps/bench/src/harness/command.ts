/** The `pinwork` command as it ships, which starts much sooner than its sources do. */
import * as Effect from "effect/Effect"
import { execFile, spawn } from "node:child_process"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { BenchError } from "./BenchError.ts"
import { terminate } from "./Player.ts"
import { folderOnDisk, root } from "./Postgres.ts"

// No setting of the person who runs the bench may reach the command, except which build of Postgres is measured.
const env = { PATH: process.env["PATH"], PINWORK_POSTGRES_BIN: process.env["PINWORK_POSTGRES_BIN"] }

/** Runs Node to its end, and gives what it printed. */
export const node = (args: ReadonlyArray<string>): Effect.Effect<{ stdout: string; stderr: string }, BenchError> =>
  Effect.callback((resume, signal) => {
    execFile(process.execPath, args, { cwd: root, env, signal }, (error, stdout, stderr) =>
      resume(error ? Effect.fail(new BenchError({ message: error.message })) : Effect.succeed({ stdout, stderr }))
    )
  })

/** Builds the package into a folder that lasts as long as the scope, and gives the path of its command. */
export const build = Effect.gen(function* () {
  const dist = join(yield* folderOnDisk, "dist")
  yield* node([join(root, "scripts/dashboard.js")])
  yield* node([join(root, "node_modules/tsdown/dist/run.mjs"), "--no-dts", "--out-dir", dist])
  return join(dist, "apps/cli/src/main.js")
})

/** Runs `pinwork serve` until the scope closes, and gives its URL once it listens. */
export const serve = Effect.fnUntraced(function* (
  command: string,
  args: ReadonlyArray<string>,
  nodeFlags: ReadonlyArray<string> = []
) {
  const child = yield* Effect.acquireRelease(
    Effect.sync(() =>
      spawn(process.execPath, [...nodeFlags, command, "serve", "--port", "0", "--log-level", "warn", ...args], {
        env,
        stdio: ["ignore", "pipe", "inherit"]
      })
    ),
    terminate
  )
  return yield* Effect.callback<string, BenchError>((resume) => {
    createInterface(child.stdout)
      .on("line", (line) => {
        const url = /^Listening on (\S+)/.exec(line)?.[1]
        if (url !== undefined) resume(Effect.succeed(url))
      })
      .on("close", () => resume(Effect.fail(new BenchError({ message: "pinwork serve ended before it listened" }))))
  })
})
