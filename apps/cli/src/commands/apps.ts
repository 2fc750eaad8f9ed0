import { Address, Partition } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { print, time } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

const create = Command.make(
  "create",
  {
    app: Input.argument("name", Value.name, "The application"),
    hash: Input.flag("hash", Value.choice(Address.Algorithm.literals), "Its algorithm, for good (default: xxh3)"),
    partition: Input.explicitFlag(
      "partition",
      Value.integer(0, Partition.max),
      "Its partition, for good (default: the emptiest)"
    ),
    server,
    json: Input.json
  },
  calling(({ app, hash, partition, json }, api) =>
    Effect.flatMap(
      api.apps.ensure({
        params: { app },
        payload: { ...(hash && { hash }), ...(partition !== undefined && { partition }) }
      }),
      (made) =>
        print(
          json,
          made,
          () =>
            `Application ${made.name} hashes with ${made.hash}${made.partition === undefined ? "" : `, in partition ${made.partition}`}`
        )
    )
  )
).pipe(Command.withDescription("Create an application, unless it exists"))

/** `pinwork apps` */
export const apps = Command.make(
  "apps",
  { limit, server, json: Input.json },
  calling((flags, api) =>
    printList(flags, {
      noun: "application",
      page: (query) => api.apps.list({ query }),
      columns: { NAME: ({ name }) => name, HASH: ({ hash }) => hash, CREATED: ({ createdAt }) => time(createdAt) }
    })
  )
).pipe(
  Command.withDescription("List or create applications"),
  Command.withExamples([{ command: "pinwork apps" }, { command: "pinwork apps create shop --hash sha256" }]),
  Command.withSubcommands([create])
)
