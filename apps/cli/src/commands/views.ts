import { Partition } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as CatalogFlags from "../internal/CatalogFlags.ts"
import { CommandError } from "../internal/CommandError.ts"
import * as DatabaseFlags from "../internal/DatabaseFlags.ts"
import * as Input from "../internal/Input.ts"
import { jsonText } from "../internal/output.ts"
import { table } from "../internal/table.ts"
import * as Value from "../internal/Value.ts"

/** `pinwork views` */
export const views = Command.make(
  "views",
  {
    catalog: CatalogFlags.catalog,
    dryRun: Input.toggle("dry-run", "Print the SQL, and open no database"),
    partitions: Input.explicitFlag(
      "partitions",
      Value.integer(0, Partition.max),
      "With --dry-run, how many have been added"
    ),
    database: DatabaseFlags.flags,
    json: Input.json
  },
  Effect.fnUntraced(function* ({ dryRun, database, json, ...flags }) {
    const { Views } = yield* Effect.promise(() => import("@pinwork/catalog"))
    const { loadCatalog } = yield* Effect.promise(() => import("../internal/modules.ts"))
    const catalog = yield* loadCatalog(flags.catalog)
    if (dryRun) {
      const sql = yield* Effect.try({
        try: () => Views.script(catalog, { schema: database.schema, partitions: flags.partitions }),
        catch: (error) => new CommandError({ message: error instanceof Error ? error.message : String(error) })
      })
      return yield* Console.log(json ? jsonText({ sql }) : sql)
    }

    const { withExistingDatabase } = yield* Effect.promise(() => import("../internal/database.ts"))
    const synced = yield* withExistingDatabase(database)(Views.sync(catalog))
    if (json) return yield* Console.log(jsonText(synced))
    const rows = synced.views.map((view) => [
      Views.nameOf(view),
      view.columns.map(({ name, type }) => `${name} ${type}`).join(", ")
    ])
    yield* Console.log(table(["VIEW", "FIELDS"], rows))
    for (const name of synced.dropped) yield* Console.log(`Dropped ${name}, whose kind is not in the catalog`)
  })
).pipe(
  Command.withDescription("Make one SQL view per kind, with a typed column per field"),
  Command.withExamples([
    { command: "pinwork views --catalog catalog.ts" },
    { command: "pinwork views --catalog catalog.ts --dry-run > views.sql" }
  ])
)
