import { Rollout } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as CanaryFlags from "../internal/canary/flags.ts"
import { app, calling, server } from "../internal/ClientFlags.ts"
import { dataOf } from "../internal/DocumentInput.ts"
import * as Input from "../internal/Input.ts"
import * as Value from "../internal/Value.ts"

/** `pinwork push` */
export const push = Command.make(
  "push",
  {
    folder: Input.argument("folder", Value.text("DIR"), "Each file in it is a ref: eu/prod.yaml is eu.prod"),
    dataOf,
    prune: Input.explicitToggle("prune", "Delete the refs whose files are gone; with --kind, only those of that kind"),
    canary: Input.explicitToggle("canary", "Start a canary for each ref that would move; new refs are rolled out"),
    plan: CanaryFlags.plan,
    wait: CanaryFlags.wait,
    dryRun: Input.toggle("dry-run", "Check the files and show each change, but store nothing"),
    message: Input.flag("message", Value.of("TEXT", Rollout.Message), "Why, for the log"),
    app,
    server,
    json: Input.json
  },
  calling((options, api) =>
    Effect.flatMap(
      Effect.promise(() => import("../internal/push/run.ts")),
      ({ run }) => run(api, options)
    )
  )
).pipe(
  Command.withDescription("Roll out a folder of configs, all or none, uploading only what the server lacks"),
  Command.withExamples([
    { command: "pinwork push configs --app shop --dry-run", description: "On a pull request" },
    { command: 'pinwork push configs --app shop --message "$(git log -1 --format=%s)"', description: "On a merge" },
    { command: "pinwork push configs --canary --wait", description: "Gradually, and exit with 1 on a rollback" },
    { command: "pinwork push routes --kind Route --prune", description: "Files with no envelope, and no other routes" }
  ])
)
