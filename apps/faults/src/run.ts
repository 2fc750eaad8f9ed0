/** One run: starts the cluster, sends the load through the faults, and gathers the evidence. */
import type { Event } from "@pinwork/domain"
import { Partitions } from "@pinwork/partitions"
import { Database, EmbeddedPostgres, Migrations } from "@pinwork/postgres"
import { ConfigStore } from "@pinwork/store"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import * as Layer from "effect/Layer"
import * as Random from "effect/Random"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import { SqlClient } from "effect/sql/SqlClient"
import { keepTrying } from "./clients/canaries.ts"
import { gather } from "./clients/gather.ts"
import * as Http from "./clients/Http.ts"
import { perform } from "./clients/producer.ts"
import * as Readers from "./clients/readers.ts"
import * as RemoteWorker from "./clients/remoteWorker.ts"
import type { Evidence, Journal } from "./Evidence.ts"
import { apps, plan, type Size, type Wave } from "./plan.ts"
import * as Cluster from "./rig/cluster.ts"
import { inject } from "./rig/faults.ts"
import type { Safeguard } from "./safeguards.ts"

/** What to run, and where its database and its logs go. */
export interface Options extends Size {
  readonly seed: number
  readonly without: ReadonlyArray<Safeguard>
  readonly folder: string
  /** How many partitions to add. The applications are spread over them, but for `default`. */
  readonly partitions: number
  /** An empty database to use in place of an embedded one. */
  readonly url: string | undefined
}

/** The evidence, and the signs that the faults were felt. */
export interface Run {
  readonly evidence: Evidence
  readonly faults: number
  readonly unanswered: number
  readonly late: RemoteWorker.Tally
}

const producers = 16

/** Does a run. */
export const run: (options: Options) => Effect.Effect<Run, Error> = Effect.fnUntraced(
  function* (options: Options) {
    const waves = yield* Random.withSeed(plan(options), options.seed)
    const journal: Journal = {
      jobs: [],
      rollouts: [],
      canaries: [],
      readers: new Map(),
      silences: [],
      outages: [],
      surprises: []
    }
    const late = { refused: 0, honoured: 0 }

    if (options.partitions > 0) yield* Partitions.use(({ add }) => add(options.partitions))
    for (const { removal } of options.without) yield* (yield* SqlClient).unsafe(removal)
    const cluster = yield* Cluster.start(options.folder, options.url, journal.surprises)
    const http = Http.make(cluster, journal.surprises)
    for (const [app, hash] of Object.entries(apps)) {
      yield* http.call({ method: "PUT", path: `/v1/apps/${app}`, body: { hash }, answer: Schema.Unknown })
    }

    // The fault strikes when a third of the load is through, so that it meets writes in flight on any machine.
    const sendWave = Effect.fnUntraced(function* ({ tasks, fault, culprits }: Wave, index: number) {
      yield* Console.error(`${Math.round(process.uptime())} s: wave ${index + 1} of ${waves.length}, ${fault}`)
      const underWay = yield* Latch.make()
      const load = Effect.forEach(
        tasks,
        (task, place) =>
          Effect.andThen(place > tasks.length / 3 ? underWay.open : Effect.void, perform(http, journal, task)),
        { concurrency: producers, discard: true }
      )
      const strike = Effect.andThen(
        culprits === undefined ? Effect.void : perform(http, journal, culprits),
        Random.withSeed(inject(fault, { ...cluster, journal }), `${options.seed}/${index}`)
      )
      yield* Effect.all([load, underWay.whenOpen(strike)], { concurrency: 2 }).pipe(
        Effect.timeoutOrElse({
          duration: "10 minutes",
          orElse: () => Effect.die(new Error(`Wave ${index + 1} hung, with the fault "${fault}"`))
        })
      )
    })

    const collector = ConfigStore.use(({ collect }) => collect({ grace: 0 })).pipe(
      Effect.catchTag("SqlError", () => Effect.void),
      Effect.repeat(Schedule.spaced("2 seconds")),
      Effect.andThen(Effect.never)
    )

    const readersIn = [
      journal.readers,
      ...Array.from({ length: options.partitions }, (): Journal["readers"] => new Map())
    ] as const
    const reading = readersIn.flatMap((readers, partition) => {
      const reader = (name: string): Array<Event.Event> => {
        const seen: Array<Event.Event> = []
        readers.set(name, seen)
        return seen
      }
      return [
        Readers.poll(http, partition, reader("The long poll"), 1000),
        Readers.poll(http, partition, reader("The long poll with small pages"), 97),
        Readers.listen(http, partition, reader("The event stream"))
      ]
    })

    let over = false
    const sendWaves = Effect.map(Effect.forEach(waves, sendWave), () => (over = true))
    const load = Effect.all([sendWaves, keepTrying(http, journal, () => over)], { concurrency: 2 })

    const evidence = yield* Effect.raceAllFirst([
      Effect.andThen(Effect.raceFirst(load, collector), gather(http, journal, readersIn)),
      RemoteWorker.work(http, late),
      ...reading
    ])
    return { evidence, faults: waves.length, unanswered: http.unanswered(), late }
  },
  Effect.scoped,
  (effect, { folder, url }) =>
    effect.pipe(
      Effect.provide(Layer.provide(Partitions.layer, Migrations.layer)),
      Effect.provide(url === undefined ? EmbeddedPostgres.layer({ dataDir: folder }) : Database.layer({ url }))
    )
)
