import { Job, WorkerInfo } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { jsonText, print, time } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

const shared = {
  app: Input.flag("app", Value.name, "Only what serves this application (default: all)"),
  server,
  json: Input.json
}

const show = Command.make(
  "show",
  { worker: Input.argument("id", Value.of("ID", WorkerInfo.Id), "The worker, as a job names it"), ...shared },
  calling(({ worker, app, json }, api) =>
    Effect.flatMap(api.workers.get({ params: { worker }, query: { app } }), (found) =>
      print(json, found, () => jsonText(found, 2))
    )
  )
).pipe(Command.withDescription("Print a worker, live or not, with its kinds"))

/** `pinwork workers` */
export const workers = Command.make(
  "workers",
  {
    state: Input.flag("state", Value.choice(WorkerInfo.State.literals), "Those in this state", "live"),
    queue: Input.flag("queue", Value.name, "Only those that work this queue"),
    job: Input.flag("job", Value.of("ID", Job.JobId), "Only those that could take this job"),
    limit,
    ...shared
  },
  calling(({ state, queue, job, app, ...flags }, api) =>
    printList(flags, {
      noun: `${state} worker`,
      page: (query) => api.workers.list({ query: { ...query, state, queue, job, app } }),
      columns: {
        ID: ({ id }) => id,
        NAME: ({ name, remote }) => name ?? (remote ? "(over HTTP)" : null),
        HOST: ({ host }) => host,
        PID: ({ pid }) => pid,
        QUEUES: ({ queues }) => queues.join(),
        RUNNING: ({ running }) => running,
        STARTED: ({ startedAt }) => time(startedAt),
        "LAST SEEN": ({ lastSeenAt }) => time(lastSeenAt)
      }
    })
  )
).pipe(
  Command.withDescription("List workers, the latest to start first"),
  Command.withExamples([
    { command: "pinwork workers --queue emails" },
    { command: "pinwork workers --job 42", description: "Whether anyone can take a job that waits" },
    { command: "pinwork workers --state lost", description: "Those that died" }
  ]),
  Command.withSubcommands([show])
)
