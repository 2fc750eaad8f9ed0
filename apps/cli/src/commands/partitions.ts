import { Partition } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as DatabaseFlags from "../internal/DatabaseFlags.ts"
import * as Input from "../internal/Input.ts"
import { count, print } from "../internal/output.ts"
import { table } from "../internal/table.ts"
import * as Value from "../internal/Value.ts"

const library = Effect.promise(() => import("@pinwork/partitions"))
const databases = Effect.promise(() => import("../internal/database.ts"))

const tableOf = (partitions: ReadonlyArray<Partition.Partition>): string =>
  table(
    ["PARTITION", "SCHEMA", "APPLICATIONS", "CITUS NODE"],
    partitions.map(({ number, schema, apps, node }) => [number, schema, apps, node ?? "-"])
  )

const whatChanges = (schema: string): string =>
  [
    "With partitions, these things change for good:",
    "- Older releases must be stopped, and refuse to start again. Effect programs must provide Partitions.layer.",
    "- Each partition has a log of its own, so a read of the log, and a consumer, must name an app or a partition.",
    `- A backup must take the schemas ${schema}_p1, ${schema}_p2 and so on, together with ${schema}.`,
    `- New applications' configs are not in ${schema}.configs, so your foreign keys to that table cannot refer to them.`,
    "- A queue can be limited for each application or group, but not as a whole."
  ].join("\n")

const add = Command.make(
  "add",
  {
    more: Input.argument("count", Value.integer(1, Partition.max), "How many to add"),
    dryRun: Input.explicitToggle("dry-run", "Say what would change, and open no database"),
    database: DatabaseFlags.flags,
    json: Input.json
  },
  Effect.fnUntraced(function* ({ more, dryRun, database, json }) {
    if (dryRun) return yield* Console.log(whatChanges(database.schema))
    const [{ Partitions }, { withDatabase }] = [yield* library, yield* databases]
    const { Migrations } = yield* Effect.promise(() => import("@pinwork/postgres"))
    const [added, items] = yield* Partitions.use(({ add, list }) => Effect.all([add(more), list])).pipe(
      Effect.provide(Partitions.layer),
      Effect.provide(Migrations.layer),
      withDatabase(database)
    )
    yield* print(json, { added, items }, () => `Added ${count(more, "partition")}\n${tableOf(items)}`)
    if (added[0] === 1) yield* (json ? Console.error : Console.log)(whatChanges(database.schema))
  })
).pipe(Command.withDescription("Add partitions, for good. Stop older releases before the first"))

/** `pinwork partitions` */
export const partitions = Command.make(
  "partitions",
  { database: DatabaseFlags.flags, json: Input.json },
  Effect.fnUntraced(function* ({ database, json }) {
    const [{ Partitions }, { withExistingDatabase }] = [yield* library, yield* databases]
    const items = yield* Partitions.use(({ list }) => list).pipe(
      Effect.provide(Partitions.layer),
      withExistingDatabase(database)
    )
    yield* print(json, { items }, () => tableOf(items))
  })
).pipe(
  Command.withDescription("List or add partitions, the schemas that hold the applications"),
  Command.withExamples([{ command: "pinwork partitions" }, { command: "pinwork partitions add 8" }]),
  Command.withSubcommands([add])
)
