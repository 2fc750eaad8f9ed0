import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as DatabaseFlags from "../internal/DatabaseFlags.ts"
import * as Input from "../internal/Input.ts"
import { count, print } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

/** `pinwork gc` */
export const gc = Command.make(
  "gc",
  {
    options: {
      dryRun: Input.toggle("dry-run", "Count what would go, and remove nothing"),
      grace: Input.flag("grace", Value.milliseconds(), "Keep a config this long after it was last stored", "14d"),
      app: Input.flag("app", Value.name, "Only this application")
    },
    database: DatabaseFlags.flags,
    json: Input.json
  },
  Effect.fnUntraced(function* ({ options, database, json }) {
    const { ConfigStore } = yield* Effect.promise(() => import("@pinwork/store"))
    const { Partitions } = yield* Effect.promise(() => import("@pinwork/partitions"))
    const { withExistingDatabase } = yield* Effect.promise(() => import("../internal/database.ts"))
    const collected = yield* ConfigStore.use((store) => store.collect(options)).pipe(
      Effect.provide(Partitions.layer),
      withExistingDatabase(database)
    )
    const verb = options.dryRun ? "Would remove" : "Removed"
    yield* print(
      json,
      collected,
      () => `${verb} ${count(collected.configs, "config")} (${count(collected.bytes, "byte")})`
    )
  })
).pipe(
  Command.withDescription("Remove the configs that no rollout, job, schedule or foreign key refers to"),
  Command.withExamples([{ command: "pinwork gc --dry-run" }, { command: "pinwork gc --grace 2d --app shop" }])
)
