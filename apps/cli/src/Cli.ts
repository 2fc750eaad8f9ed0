import * as NodeServices from "@effect/platform-node/NodeServices"
import * as Cause from "effect/Cause"
import * as CliConfig from "effect/cli/CliConfig"
import * as CliOutput from "effect/cli/CliOutput"
import * as Command from "effect/cli/Command"
import * as GlobalFlag from "effect/cli/GlobalFlag"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import manifest from "../../../package.json" with { type: "json" }
import { apps } from "./commands/apps.ts"
import { canary } from "./commands/canary.ts"
import { check } from "./commands/check.ts"
import { databaseUrl } from "./commands/databaseUrl.ts"
import { diff } from "./commands/diff.ts"
import { enqueue } from "./commands/enqueue.ts"
import { events } from "./commands/events.ts"
import { gc } from "./commands/gc.ts"
import { get } from "./commands/get.ts"
import { hash } from "./commands/hash.ts"
import { jobs } from "./commands/jobs.ts"
import { lock } from "./commands/lock.ts"
import { log } from "./commands/log.ts"
import { migrate } from "./commands/migrate.ts"
import { partitions } from "./commands/partitions.ts"
import { push } from "./commands/push.ts"
import { queues } from "./commands/queues.ts"
import { refs } from "./commands/refs.ts"
import { rollback } from "./commands/rollback.ts"
import { searchIndex } from "./commands/searchIndex.ts"
import { serve } from "./commands/serve.ts"
import { views } from "./commands/views.ts"
import { work } from "./commands/work.ts"
import { workers } from "./commands/workers.ts"
import { presenter, report } from "./internal/report.ts"

const pinwork = Command.make("pinwork").pipe(
  Command.withDescription(
    "Configs stored once under their hash, jobs pinned to them, and a log of every change. " +
      "A flag such as --data-dir falls back to the variable PINWORK_DATA_DIR."
  ),
  Command.withSubcommands([
    { group: "Running", commands: [serve, work, migrate, partitions, databaseUrl] },
    { group: "Configs", commands: [push, canary, get, log, diff, rollback, refs, hash, apps, gc] },
    { group: "Jobs and events", commands: [enqueue, jobs, queues, workers, events, searchIndex] },
    { group: "Shapes", commands: [lock, check, views] }
  ])
)

/** Runs the command with these arguments, and gives its exit code. */
export const run = (args: ReadonlyArray<string>): Effect.Effect<number> =>
  Command.runWith(pinwork, { version: manifest.version })(args).pipe(
    Effect.as(0),
    Effect.catchCause((cause) => (Cause.hasInterruptsOnly(cause) ? Effect.interrupt : report(cause))),
    Effect.provide([
      NodeServices.layer,
      Layer.succeed(Logger.LogToStderr, true),
      CliOutput.layerPresenter(presenter),
      CliConfig.layer({ builtIns: [GlobalFlag.Help, GlobalFlag.Version, GlobalFlag.Completions] })
    ])
  )
