import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as DatabaseFlags from "../internal/DatabaseFlags.ts"
import * as Input from "../internal/Input.ts"
import { print } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

/** `pinwork search-index` */
export const searchIndex = Command.make(
  "search-index",
  {
    action: Input.optionalArgument("action", Value.choice(["create", "drop"]), "Without one, says whether it is there"),
    database: DatabaseFlags.flags,
    json: Input.json
  },
  Effect.fnUntraced(function* ({ action, database, json }) {
    const { SearchIndex } = yield* Effect.promise(() => import("@pinwork/queue"))
    const { withExistingDatabase } = yield* Effect.promise(() => import("../internal/database.ts"))
    const change = action === undefined ? Effect.void : SearchIndex[action]
    const exists = yield* withExistingDatabase(database)(Effect.andThen(change, SearchIndex.exists))
    yield* print(json, { exists }, () => (exists ? "The search index is ready" : "There is no search index"))
  })
).pipe(
  Command.withDescription("Build or drop the index that speeds up searches of finished jobs, while jobs go on"),
  Command.withExamples([{ command: "pinwork search-index create" }])
)
