import * as Command from "effect/cli/Command"
import { app, calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { rolloutColumns } from "../internal/rolloutColumns.ts"
import * as Value from "../internal/Value.ts"

/** `pinwork log` */
export const log = Command.make(
  "log",
  { ref: Input.optionalArgument("ref", Value.name, "The ref"), limit, app, server, json: Input.json },
  calling(({ ref, app, ...flags }, api) =>
    printList(flags, {
      noun: ref === undefined ? "ref" : "rollout",
      page: (query) =>
        ref === undefined
          ? api.refs.list({ params: { app }, query })
          : api.refs.history({ params: { app, ref }, query }),
      columns: rolloutColumns
    })
  )
).pipe(
  Command.withDescription("List a ref's rollouts, newest first; with no ref, the newest of each"),
  Command.withExamples([{ command: "pinwork log production --limit 5" }, { command: "pinwork log --app shop" }])
)
