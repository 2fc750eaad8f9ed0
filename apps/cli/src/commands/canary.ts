import { Address, Canary, Rollout } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Flags from "../internal/canary/flags.ts"
import { heading, report } from "../internal/canary/show.ts"
import { requirePromoted, untilEnded } from "../internal/canary/wait.ts"
import { type Api, app, calling, limit, server } from "../internal/ClientFlags.ts"
import * as DocumentInput from "../internal/DocumentInput.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { print, time } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

const ref = Input.argument("ref", Value.name, "The ref")
const id = Input.explicitFlag("id", Value.of("ID", Canary.CanaryId), "This canary, and not the ref's newest")
const message = Input.flag("message", Value.of("TEXT", Rollout.Message), "Why, for the log")
const shared = { app, server, json: Input.json }

const show = Effect.fnUntraced(function* (
  api: Api,
  { app, wait, json }: { readonly app: string; readonly wait: boolean; readonly json: boolean },
  found: Canary.Canary
) {
  const [canary = found] = wait ? yield* untilEnded(api, app, [found]) : []
  yield* print(json, canary, () => report(canary))
  if (wait) yield* requirePromoted([canary])
})

const start = Command.make(
  "start",
  {
    ref,
    input: {
      ...DocumentInput.inputs,
      file: Input.argument(
        "candidate",
        Value.text("FILE|ADDRESS"),
        "A document, - for standard input, or a stored config"
      )
    },
    plan: Flags.plan,
    wait: Flags.wait,
    expect: Input.flag("expect", Value.integer(1), "Fail unless this rollout is the current one"),
    message,
    ...shared
  },
  calling(({ ref, input, plan, expect, message, ...flags }, api) =>
    Effect.gen(function* () {
      const request = { ...Flags.toRequest(plan, message), ...(expect && { expect }) }
      const send = (candidate: Canary.Request) =>
        api.canaries.start({ params: { app: flags.app, ref }, payload: { ...request, ...candidate }, headers: {} })
      if (Address.is(input.file)) return yield* show(api, flags, yield* send({ address: input.file }))

      const { document, refuse } = yield* DocumentInput.read(input)
      const canary = yield* Effect.catchTag(
        send({ document }),
        ["invalid-document", "unknown-kind", "unknown-version"],
        ({ issues = [] }) =>
          refuse(issues.map(({ path, message }) => ({ path: path.replace(/^\/document/, ""), message })))
      )
      yield* show(api, flags, canary)
    })
  )
).pipe(Command.withDescription("Try a config on a share of a ref's work"))

const status = Command.make(
  "status",
  { ref, id, wait: Flags.wait, ...shared },
  calling(({ ref, id, ...flags }, api) =>
    Effect.flatMap(api.canaries.get({ params: { app: flags.app, ref }, query: { id } }), (canary) =>
      show(api, flags, canary)
    )
  )
).pipe(Command.withDescription("Show how a ref's canary is doing, or how it ended"))

const list = Command.make(
  "list",
  { ref, limit, ...shared },
  calling(({ ref, app, ...flags }, api) =>
    printList(flags, {
      noun: "canary run",
      page: (query) => api.canaries.list({ params: { app, ref }, query }),
      columns: {
        ID: ({ id }) => id,
        STARTED: ({ createdAt }) => time(createdAt),
        STATE: ({ state }) => state,
        CANDIDATE: ({ candidate }) => candidate,
        MESSAGE: ({ message }) => message
      }
    })
  )
).pipe(Command.withDescription("List a ref's canaries, newest first"))

const ending = <const Verb extends "promote" | "abort">(verb: Verb, description: string) =>
  Command.make(
    verb,
    { ref, id, message, ...shared },
    calling(({ ref, id, message, app, json }, api) => {
      const request = { params: { app, ref }, payload: { ...(id && { id }), ...(message && { message }) }, headers: {} }
      return Effect.flatMap(
        verb === "promote" ? api.canaries.promote(request) : api.canaries.abort(request),
        (canary) => print(json, canary, () => (verb === "promote" ? heading(canary) : report(canary)))
      )
    })
  ).pipe(Command.withDescription(description))

/** `pinwork canary` */
export const canary = Command.make("canary").pipe(
  Command.withDescription("Try a config on a share of the work; it is promoted or taken back by itself"),
  Command.withExamples([
    { command: "pinwork canary start production new.yaml --wait", description: "Exits with 1 on a rollback" },
    { command: "pinwork canary start production new.yaml --steps 1,10,50 --step-time 1h --step-successes 1000" },
    { command: "pinwork canary status production" }
  ]),
  Command.withSubcommands([
    start,
    status,
    list,
    ending("promote", "Roll the candidate out now"),
    ending("abort", "End the canary, and take its jobs back")
  ])
)
