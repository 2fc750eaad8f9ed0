import * as Console from "effect/Console"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as FileSystem from "effect/FileSystem"
import { availableParallelism, cpus, totalmem } from "node:os"
import manifest from "../package.json" with { type: "json" }
import type { BenchError } from "./harness/BenchError.ts"
import type { Plan } from "./harness/Plan.ts"
import { Postgres } from "./harness/Postgres.ts"
import { redisVersion } from "./harness/Redis.ts"
import type { Row } from "./harness/Row.ts"
import type { RowResult } from "./report/Results.ts"
import { section } from "./report/tables.ts"

/** The hardware and the software of this run, in a sentence. */
export const describeSetup: Effect.Effect<string, never, Postgres> = Postgres.useSync(({ settings }) => {
  const { devDependencies: peers, dependencies } = manifest
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model ?? process.arch} and ${Math.round(totalmem() / 2 ** 30)} GiB`,
    `Node ${process.versions.node} on ${process.platform}`,
    `Postgres with ${settings}`,
    redisVersion === undefined ? "no Redis" : `Redis ${redisVersion}`,
    `BullMQ ${peers.bullmq}, DBOS ${peers["@dbos-inc/dbos-sdk"]}, graphile-worker ${peers["graphile-worker"]}, pg-boss ${peers["pg-boss"]}, Effect ${dependencies.effect}, pg ${peers.pg}`
  ].join("; ")
})

/** Measures one row and prints its table. Its processes and databases are gone afterwards. */
export const runRow = Effect.fnUntraced(function* ({
  key,
  title,
  measure
}: Row): Effect.fn.Return<RowResult, BenchError, Plan | Postgres | FileSystem.FileSystem> {
  yield* Console.error(key)
  const [elapsed, findings] = yield* Effect.timed(Effect.scoped(measure))
  const seconds = Math.round(Duration.toSeconds(elapsed))
  yield* Console.error(`  took ${seconds} s`)
  const result = { key, title, measuredAt: new Date().toISOString(), setup: yield* describeSetup, seconds, ...findings }
  yield* Console.log(`\n${section(result)}\n`)
  return result
})
