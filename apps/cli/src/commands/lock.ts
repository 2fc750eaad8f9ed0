import * as Command from "effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as CatalogFlags from "../internal/CatalogFlags.ts"
import { CommandError } from "../internal/CommandError.ts"
import * as Input from "../internal/Input.ts"
import * as LockFlags from "../internal/LockFlags.ts"
import { jsonText } from "../internal/output.ts"

const force = Input.explicitToggle("force", "Accept changes that break what is locked")

/** `pinwork lock` */
export const lock = Command.make(
  "lock",
  { catalog: CatalogFlags.catalog, lock: LockFlags.lock, force, json: Input.json },
  Effect.fnUntraced(function* (flags) {
    const { Lock } = yield* Effect.promise(() => import("@pinwork/catalog"))
    const { loadCatalog } = yield* Effect.promise(() => import("../internal/modules.ts"))
    const file = flags.lock ?? LockFlags.defaultFile
    const update = yield* Lock.update(yield* loadCatalog(flags.catalog), file, { force: flags.force }).pipe(
      Effect.catchTag("BreakingChange", ({ findings }) => {
        const message = `${file} was left as it is. If no stored row can be hurt by this, run again with --force:`
        return new CommandError({ message, details: Lock.format(findings).split("\n") })
      })
    )
    if (flags.json) return yield* Console.log(jsonText(update))
    const { added, forced, warnings, written } = update
    if (forced.length > 0) yield* Console.error(`Accepted by force:\n${Lock.format(forced)}`)
    if (warnings.length > 0) yield* Console.error(`Warning:\n${Lock.format(warnings)}`)
    for (const version of added) yield* Console.log(`Locked ${LockFlags.describe(version)}`)
    yield* Console.log(written ? `Wrote ${file}; commit it` : `${file} is up to date`)
  })
).pipe(
  Command.withDescription("Record each stored version's shape, samples and upgrades in a file to commit"),
  Command.withExamples([{ command: "pinwork lock --catalog catalog.ts" }])
)
