/** What the rows about queues share: who takes part, and how each is set up. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import type * as Scope from "effect/Scope"
import * as Struct from "effect/Struct"
import type { BenchError } from "../harness/BenchError.ts"
import type { Entrant } from "../harness/contest.ts"
import { Plan } from "../harness/Plan.ts"
import { type Player, spawn } from "../harness/Player.ts"
import { Postgres, type Scratch } from "../harness/Postgres.ts"
import { isOnRedis, redisSettings, redisVersion, startRedis } from "../harness/Redis.ts"
import type { Target } from "../players/Session.ts"
import type { QueueName, Settings } from "../queues/Driver.ts"
import type { Figure, Metric } from "../report/Results.ts"

/** A queue's part in a row. */
export interface Entry {
  readonly queue: QueueName
  readonly tries: Arr.NonEmptyReadonlyArray<Settings>
  /** It gets a tenth of the jobs, since all of them would take it minutes a turn. */
  readonly tenth?: boolean
  /** No ratio depends on it, so a quick run leaves it out. */
  readonly extra?: boolean
}

/** The metric of most rows. */
export const jobsASecond: Metric = { unit: "jobs a second", better: "higher" }

/** The scores of a drain. Where the database's CPU time cannot be read, it shows as 0. */
export const drainMetrics: Arr.NonEmptyReadonlyArray<Metric> = [
  jobsASecond,
  { unit: "µs of CPU a job, in Node", better: "lower" },
  { unit: "µs of CPU a job, in the database", better: "lower" }
]

/** The entries that the plan lets run. */
export const admitted = (plan: Plan["Service"], entries: ReadonlyArray<Entry>): ReadonlyArray<Entry> =>
  entries
    .filter(({ queue, extra }) => (plan.alone ? queue.startsWith("Pinwork") : !(plan.quick && extra)))
    .filter(({ queue }) => redisVersion !== undefined || !isOnRedis(queue))

/** BullMQ on both kinds of Redis. */
export const onRedis = (entry: Omit<Entry, "queue">): ReadonlyArray<Entry> =>
  Struct.keys(redisSettings).map((queue) => ({ queue, ...entry }))

/** The figures of the queues that keep their jobs in Postgres, which are the ones that targets are set against. */
export const onPostgres = (figures: ReadonlyArray<Figure>): ReadonlyArray<Figure> =>
  figures.filter(({ contestant }) => !isOnRedis(contestant))

/** An entry's share of a row's jobs. */
export const shareOf = ({ tenth }: Entry, jobs: number): number => (tenth ? Math.ceil(jobs / 10) : jobs)

/** Settings in words. */
export const describe = (settings: Settings): string =>
  Object.entries(settings)
    .map(([name, value]) => (value === true ? name : `${name} ${value}`))
    .join(", ") || "defaults"

/** A player for a queue. Only Pinwork's is ever profiled. */
export const playerFor = (queue: QueueName, role: string): Effect.Effect<Player<"queue">, never, Plan | Scope.Scope> =>
  spawn("queue", queue === "Pinwork" ? role : queue.startsWith("Pinwork") ? `${role}-promises` : undefined)

/** A template with a queue installed and jobs waiting. Another process fills it, to keep the contestant's heap clean. */
export const filled = (
  queue: QueueName,
  jobs: number
): Effect.Effect<Scratch, BenchError, Plan | Postgres | Scope.Scope> =>
  Postgres.use((postgres) =>
    postgres.template((url) =>
      Effect.flatMap(spawn("queue"), (player) => player("fill", { queue, url, settings: {} }, jobs))
    )
  )

/** One turn, which gives a score for each of the row's metrics. */
export type Play = (target: Target) => Effect.Effect<ReadonlyArray<number>, BenchError>

const entrantOf = (
  { queue, tries, tenth }: Entry,
  freshUrl: Effect.Effect<string, BenchError, Scope.Scope>,
  play: Play
): Entrant => ({
  name: queue,
  candidates: Arr.map(tries, (settings) => ({
    settings: describe(settings) + (tenth ? "; a tenth of the jobs" : ""),
    turn: Effect.flatMap(freshUrl, (url) => play({ queue, url, settings }))
  }))
})

/** An entrant that plays each turn on a fresh copy of a template. */
export const enter = (entry: Entry, template: Scratch, play: Play): Effect.Effect<Entrant, never, Postgres> =>
  Postgres.useSync((postgres) =>
    entrantOf(
      entry,
      Effect.map(postgres.database(template), ({ url }) => url),
      play
    )
  )

/** An entrant that finds so many jobs waiting at each turn, in a fresh database or in a fresh Redis. */
export const enterWith = Effect.fnUntraced(function* (entry: Entry, jobs: number, play: Play) {
  const { queue } = entry
  if (!isOnRedis(queue)) return yield* enter(entry, yield* filled(queue, jobs), play)
  const filler = yield* spawn("queue")
  const freshUrl = startRedis(queue).pipe(
    Effect.tap((url) => filler("fill", { queue, url, settings: {} }, jobs)),
    Effect.provideService(FileSystem.FileSystem, yield* FileSystem.FileSystem)
  )
  return entrantOf(entry, freshUrl, play)
})

/** Sets up, side by side, the entries that the plan lets run. */
export const lineUp = <R>(
  entries: ReadonlyArray<Entry>,
  setUp: (entry: Entry) => Effect.Effect<Entrant, BenchError, R>
): Effect.Effect<ReadonlyArray<Entrant>, BenchError, Plan | R> =>
  Plan.use((plan) => Effect.forEach(admitted(plan, entries), setUp, { concurrency: "unbounded" }))
