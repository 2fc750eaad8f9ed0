import { Job } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import { app, calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import * as JobFilterFlags from "../internal/JobFilterFlags.ts"
import { printList } from "../internal/listing.ts"
import { jsonText, print, time } from "../internal/output.ts"
import { table } from "../internal/table.ts"
import * as Value from "../internal/Value.ts"
import { cancel, remove, retry, run } from "./jobActions.ts"
import { dependencies, signal, steps } from "./jobWorkflows.ts"

const shared = { app, server, json: Input.json }
const id = Input.argument("id", Value.of("ID", Job.JobId), "The job")

const show = Command.make(
  "show",
  { id, ...shared },
  calling(({ id, app, json }, api) =>
    Effect.flatMap(api.jobs.get({ params: { app, id }, query: {} }), (job) => print(json, job, () => jsonText(job, 2)))
  )
).pipe(Command.withDescription("Print a job, with its payload, progress, errors and result"))

const logs = Command.make(
  "logs",
  { id, ...shared },
  calling(({ id, app, json }, api) =>
    Effect.flatMap(api.jobs.logs({ params: { app, id } }), (page) =>
      print(json, page, () => {
        const rows = page.items.map(({ attempt, at, level, message }) => [attempt, time(at), level, message])
        return rows.length === 0 ? "No log lines" : table(["ATTEMPT", "TIME", "LEVEL", "MESSAGE"], rows)
      })
    )
  )
).pipe(Command.withDescription("Print the lines that a job's handlers have logged"))

const excerpt = (message: string): string => message.replace(/^(.{60}).+|\n.*/su, "$1…")

/** `pinwork jobs` */
export const jobs = Command.make(
  "jobs",
  {
    filter: {
      state: Input.flag("state", Value.choice(Job.State.literals), "Only this state"),
      ...JobFilterFlags.criteria(Input.flag)
    },
    limit,
    ...shared
  },
  calling(({ filter, app, ...flags }, api) =>
    printList(flags, {
      noun: "job",
      page: (query) => api.jobs.list({ params: { app }, query: { ...query, ...filter } }),
      columns: {
        ID: ({ id }) => id,
        KIND: ({ payload }) => `${payload.kind}@${payload.version}`,
        QUEUE: ({ queue }) => queue,
        STATE: ({ state }) => state,
        ATTEMPT: ({ attempt, maxAttempts }) => `${attempt}/${maxAttempts}`,
        UPDATED: ({ updatedAt }) => time(updatedAt),
        "LAST ERROR": ({ errors }) => excerpt(errors.at(-1)?.message ?? "-")
      }
    })
  )
).pipe(
  Command.withDescription("List or search jobs, newest first; show, signal, cancel, retry or erase them"),
  Command.withExamples([
    { command: "pinwork jobs --state failed --queue emails" },
    { command: `pinwork jobs --data '{ "customer": 7 }'` },
    { command: "pinwork jobs show 42" },
    { command: "pinwork jobs cancel --state pending --group acme --dry-run" },
    { command: "pinwork jobs retry --state failed --repin production", description: "After fixing a config" },
    { command: "pinwork jobs retry --state quarantined --kind Resize", description: "After fixing a decoder" }
  ]),
  Command.withSubcommands([show, logs, steps, dependencies, signal, cancel, retry, run, remove])
)
