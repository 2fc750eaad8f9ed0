/** The Redis that BullMQ runs on. Each turn has a server of its own. */
import * as Effect from "effect/Effect"
import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { createServer } from "node:net"
import { createInterface } from "node:readline"
import { portOf } from "../players/portOf.ts"
import type { OnRedis } from "../queues/Driver.ts"
import { BenchError } from "./BenchError.ts"
import { terminate } from "./Player.ts"
import { folderOnDisk } from "./Postgres.ts"

const program = process.env["PINWORK_REDIS_SERVER"] || "redis-server"

/** The version of the machine's Redis, if it has one. */
export const redisVersion: string | undefined = /\bv=(\S+)/.exec(String(spawnSync(program, ["--version"]).stdout))?.[1]

/** What to say when it has none. */
export const noRedis: string =
  `BullMQ needs Redis, and "${program}" does not run. Install Debian's or conda-forge's redis-server, ` +
  "and put it on the PATH or name it in PINWORK_REDIS_SERVER"

/** How each server differs from one with no settings, which answers a write before it is on disk. */
export const redisSettings: Record<OnRedis, Record<string, string>> = {
  BullMQ: {},
  "BullMQ, durable": { appendonly: "yes", appendfsync: "always" }
}

/** Whether a queue keeps its jobs in Redis. */
export const isOnRedis = (queue: string): queue is OnRedis => Object.hasOwn(redisSettings, queue)

const freePort = Effect.promise(async () => {
  const server = createServer()
  const port = await portOf(server)
  await once(server.close(), "close")
  return port
})

/** Runs an empty Redis on loopback until the scope closes, and gives its URL. */
export const startRedis = Effect.fnUntraced(function* (queue: OnRedis) {
  const settings = { bind: "127.0.0.1", port: yield* freePort, dir: yield* folderOnDisk, ...redisSettings[queue] }
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)])
  const child = yield* Effect.acquireRelease(
    Effect.sync(() => spawn(program, args, { stdio: ["ignore", "pipe", "inherit"] })),
    terminate
  )
  return yield* Effect.callback<string, BenchError>((resume) => {
    let last = ""
    createInterface(child.stdout)
      .on("line", (line) => {
        last = line
        if (line.includes("Ready to accept")) resume(Effect.succeed(`redis://127.0.0.1:${settings.port}`))
      })
      .on("close", () => resume(Effect.fail(new BenchError({ message: `Redis ended before it listened: ${last}` }))))
  })
})
