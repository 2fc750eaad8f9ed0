import { diff as patchBetween } from "@pinwork/domain/internal"
import * as Command from "effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { changes } from "../internal/changes.ts"
import { app, calling, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { jsonText } from "../internal/output.ts"
import * as Target from "../internal/Target.ts"

/** `pinwork diff` */
export const diff = Command.make(
  "diff",
  {
    from: Input.argument("from", Target.value, "A ref, one of its rollouts, or an address"),
    to: Input.argument("to", Target.value, "The same"),
    app,
    server,
    json: Input.json
  },
  calling(({ from, to, app, json }, api) =>
    Effect.gen(function* () {
      const { document: before } = yield* Target.fetch(api, app, from)
      const { document: after } = yield* Target.fetch(api, app, to)
      if (json) return yield* Console.log(jsonText({ patch: patchBetween(before, after) }))
      yield* Console.log((yield* changes(before, after)).join("\n") || "They are the same")
    })
  )
).pipe(
  Command.withDescription("Show what differs between two configs; --json gives an RFC 6902 patch"),
  Command.withExamples([
    { command: "pinwork diff staging production" },
    { command: "pinwork diff production@3 production" }
  ])
)
