import { InvalidRequest, QueueSettings } from "@pinwork/domain"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Result from "effect/Result"
import { calling, limit, server } from "../internal/ClientFlags.ts"
import * as Input from "../internal/Input.ts"
import { printList } from "../internal/listing.ts"
import { print } from "../internal/output.ts"
import * as Value from "../internal/Value.ts"

const jobs = Value.integer(1)

const rate: Value.Value<QueueSettings.Rate> = {
  label: "N/TIME",
  read: (text) => {
    const [, limit, per] = /^(\d+)\/(.+)$/.exec(text) ?? []
    if (limit === undefined || per === undefined) return Result.fail("Expected a rate such as 100/1s, or none")
    return Result.all({ limit: jobs.read(limit), perMs: Value.milliseconds(1, 2 ** 31 - 1).read(per) })
  }
}

const limitFlag = <A>(name: string, { label, read }: Value.Value<A>, description: string) =>
  Input.explicitFlag<A | null>(
    name,
    { label: `${label}|none`, read: (text) => (text === "none" ? Result.succeed(null) : read(text)) },
    description
  )

const rateText = (rate: QueueSettings.Rate | null | undefined) => rate && `${rate.limit}/${rate.perMs}ms`

const settingsOf = (queue: QueueSettings.QueueSettings): string =>
  [
    queue.paused && "paused",
    queue.concurrency && `${queue.concurrency} at once`,
    queue.concurrencyPerApp && `${queue.concurrencyPerApp} per application`,
    queue.concurrencyPerGroup && `${queue.concurrencyPerGroup} per group`,
    rateText(queue.rate),
    queue.ratePerGroup && `${rateText(queue.ratePerGroup)} per group`
  ]
    .filter(Boolean)
    .join(", ") || "no limits"

const set = Command.make(
  "set",
  {
    queue: Input.argument("name", Value.name, "The queue"),
    patch: {
      paused: Flag.Boolean("paused").pipe(
        Flag.withDescription("Start no jobs. --no-paused resumes"),
        Flag.withDefault(undefined)
      ),
      concurrency: limitFlag("concurrency", jobs, "How many jobs run at once"),
      concurrencyPerApp: limitFlag("concurrency-per-app", jobs, "The same for each application"),
      concurrencyPerGroup: limitFlag("concurrency-per-group", jobs, "The same for each group"),
      rate: limitFlag("rate", rate, "How many jobs start in a time, such as 100/1s"),
      ratePerGroup: limitFlag("rate-per-group", rate, "The same for each group")
    },
    server,
    json: Input.json
  },
  calling(({ queue, patch, json }, api) =>
    InvalidRequest.validate(QueueSettings.Patch)(Record.filter(patch, Predicate.isNotUndefined)).pipe(
      Effect.flatMap((payload) => api.queues.configure({ params: { queue }, payload })),
      Effect.flatMap((settings) => print(json, settings, () => `Queue ${queue}: ${settingsOf(settings)}`))
    )
  )
).pipe(Command.withDescription("Pause or limit a queue, for all workers. A setting that is left out is kept"))

/** `pinwork queues` */
export const queues = Command.make(
  "queues",
  { app: Input.flag("app", Value.name, "Count only this application's jobs"), limit, server, json: Input.json },
  calling(({ app, ...flags }, api) =>
    printList(flags, {
      noun: "queue",
      page: (query) => api.queues.list({ query: { ...query, app } }),
      columns: {
        NAME: ({ name }) => name,
        PENDING: ({ counts }) => counts.pending,
        RUNNING: ({ counts }) => counts.running,
        FAILED: ({ counts }) => counts.failed,
        QUARANTINED: ({ counts }) => counts.quarantined,
        SETTINGS: settingsOf
      }
    })
  )
).pipe(
  Command.withDescription("List queues with their counts; pause or limit one"),
  Command.withExamples([
    { command: "pinwork queues set emails --paused" },
    { command: "pinwork queues set emails --concurrency-per-group 5 --rate-per-group 100/1m" }
  ]),
  Command.withSubcommands([set])
)
