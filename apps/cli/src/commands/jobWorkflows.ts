/** The commands about one job's workflow. */
import { Issue, Job, Workflow } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { app, calling, limit, server } from "../internal/ClientFlags.ts"
import { CommandError } from "../internal/CommandError.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { print, time } from "../internal/output.ts"
import { table } from "../internal/table.ts"
import * as Value from "../internal/Value.ts"

const shared = { id: Input.argument("id", Value.of("ID", Job.JobId), "The job"), app, server, json: Input.json }

/** `pinwork jobs signal`. A repeat succeeds, so that a script can be run again. */
export const signal = Command.make(
  "signal",
  {
    ...shared,
    name: Input.argument("name", Value.of("NAME", Workflow.StepName), "The signal"),
    data: Input.optionalArgument("data", Value.json, "Its data")
  },
  calling(({ id, name, data = null, app, json }, api) =>
    Effect.gen(function* () {
      const sent = yield* api.workflows.signal({ params: { app, id, name }, payload: { data } })
      const quoted = Issue.printable(JSON.stringify(name))
      if (sent.outcome === "late") {
        return yield* new CommandError({ message: `Job ${id} will not get ${quoted}: its wait has timed out` })
      }
      yield* print(json, sent, () =>
        sent.outcome === "accepted"
          ? `Sent ${quoted} to job ${id}`
          : `Job ${id} has ${quoted} already, and that one stays`
      )
    })
  )
).pipe(
  Command.withDescription("Send a job a signal"),
  Command.withExamples([{ command: `pinwork jobs signal 42 approval '{ "by": "ada" }'` }])
)

/** `pinwork jobs steps` */
export const steps = Command.make(
  "steps",
  shared,
  calling(({ id, app, json }, api) =>
    Effect.flatMap(api.workflows.steps({ params: { app, id } }), (page) =>
      print(json, page, () => {
        const rows = page.items.map(({ name, type, state, endedAt, deadline }) => [
          name,
          type,
          state,
          endedAt && time(endedAt),
          deadline && time(deadline)
        ])
        return rows.length === 0 ? "No steps" : table(["NAME", "TYPE", "STATE", "ENDED", "DEADLINE"], rows)
      })
    )
  )
).pipe(Command.withDescription("List a job's steps, sleeps and signals; --json adds their values"))

/** `pinwork jobs dependencies` */
export const dependencies = Command.make(
  "dependencies",
  { ...shared, limit },
  calling(({ id, app, ...flags }, api) =>
    printList(flags, {
      noun: "job",
      page: (query) => api.workflows.dependencies({ params: { app, id }, query }),
      columns: {
        ID: (job) => job.id,
        KIND: ({ payload }) => `${payload.kind}@${payload.version}`,
        STATE: ({ state }) => state
      }
    })
  )
).pipe(Command.withDescription("List the jobs that a job waits for, oldest first"))
