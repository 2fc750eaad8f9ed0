import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { app, calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { print } from "../internal/output.ts"
import { rolloutColumns } from "../internal/rolloutColumns.ts"
import * as Value from "../internal/Value.ts"

const shared = { app, server, json: Input.json }

const remove = Command.make(
  "delete",
  { ref: Input.argument("ref", Value.name, "The ref"), ...shared },
  calling(({ ref, app, json }, api) =>
    Effect.gen(function* () {
      const params = { app, ref }
      const { number, address } = yield* api.refs.get({ params, query: {} })
      yield* api.refs.remove({ params })
      yield* print(json, { ref, number, address }, () => `Deleted ${ref}, which was ${address} at rollout ${number}`)
    })
  )
).pipe(Command.withDescription("Delete a ref with its history; its configs stay until they are collected"))

/** `pinwork refs` */
export const refs = Command.make(
  "refs",
  { limit, ...shared },
  calling(({ app, ...flags }, api) =>
    printList(flags, {
      noun: "ref",
      page: (query) => api.refs.list({ params: { app }, query }),
      columns: rolloutColumns
    })
  )
).pipe(
  Command.withDescription("List or delete refs"),
  Command.withExamples([{ command: "pinwork refs --app shop" }, { command: "pinwork refs delete staging" }]),
  Command.withSubcommands([remove])
)
