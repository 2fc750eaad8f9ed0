/** Waits for the run to settle, then asks the API and the handlers' tables how things stand. */
import { Config, Event, Job, Page, Rollout } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import * as Option from "effect/Option"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import { SqlClient } from "effect/sql/SqlClient"
import { type Evidence, type Journal, type Log, type SeenRollout, StepRun } from "../Evidence.ts"
import { apps } from "../plan.ts"
import { persistently } from "../rig/database.ts"
import type { Http, Refused } from "./Http.ts"

const decodeBookings = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ n: Schema.Int, attempt: Schema.Int })))
const decodeStepRuns = Schema.decodeUnknownSync(Schema.Array(StepRun))
const decodeProjection = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ positions: Schema.Array(Schema.Int) })))

/**
 * Waits for as long as `progress` keeps growing, since a slow machine may have any backlog. After two minutes without
 * any it gives up quietly: whatever is still outstanding then is for the checker to name.
 */
const waitUntil = Effect.fnUntraced(function* <E>(done: Effect.Effect<boolean, E>, progress: Effect.Effect<number, E>) {
  const patiently = Effect.repeat(done, { until: Boolean, schedule: Schedule.spaced("250 millis") })
  while (true) {
    const before = yield* progress
    const finished = yield* Effect.timeoutOption(patiently, "2 minutes")
    if (Option.isSome(finished) || (yield* progress) <= before) return
  }
})

const inEachApp = <A>(read: (app: string) => Effect.Effect<ReadonlyArray<A>, Refused>) =>
  Effect.forEach(Object.keys(apps), (app) =>
    Effect.map(read(app), (items) => items.map((item) => ({ ...item, app })))
  ).pipe(Effect.map((lists) => lists.flat()))

/** The evidence of a run whose load has ended. Its readers must still be running. */
export const gather = Effect.fnUntraced(function* (
  http: Http,
  journal: Journal,
  readersIn: readonly [Log["readers"], ...Array<Log["readers"]>]
): Effect.fn.Return<Evidence, Refused, SqlClient> {
  const sql = yield* SqlClient

  const listAll = Effect.fnUntraced(function* <A>(path: string, item: Schema.Codec<A, unknown>) {
    const all: Array<A> = []
    for (let cursor = ""; ;) {
      const { items, next } = yield* http.call({ path: `${path}?limit=1000${cursor}`, answer: Page.Page(item) })
      all.push(...items)
      if (next === null) return all
      cursor = `&cursor=${encodeURIComponent(next)}`
    }
  })

  const headOf = (partition: number) =>
    Effect.map(http.call({ path: `/v1/events?partition=${partition}&after=now`, answer: Event.Page }), ({ next }) =>
      Number(next)
    )
  const readHead = Effect.map(Effect.forEach(readersIn.keys(), headOf), Num.sumAll)
  const someIn = (state: Job.State) =>
    inEachApp((app) =>
      Effect.map(
        http.call({ path: `/v1/apps/${app}/jobs?state=${state}&limit=1`, answer: Page.Page(Job.Job) }),
        ({ items }) => items
      )
    )
  // A job can slip from running to pending between two looks, but not back without a look finding it or an event.
  yield* waitUntil(
    Effect.gen(function* () {
      const before = yield* readHead
      const unfinished = yield* Effect.forEach(["pending", "running"] as const, someIn)
      return unfinished.flat().length === 0 && before === (yield* readHead)
    }),
    readHead
  )

  const readLog = Effect.fnUntraced(function* (readers: Log["readers"], partition: number) {
    const head = yield* headOf(partition)
    const projection = persistently(
      sql`SELECT positions FROM projection WHERE partition = ${partition} ORDER BY id`
    ).pipe(Effect.map((rows) => decodeProjection(rows).flatMap(({ positions }) => positions)))
    const read = [...readers.values()].map((seen) => Effect.sync(() => Number(seen.at(-1)?.id ?? 0)))
    for (const position of [...read, Effect.map(projection, (positions) => positions.at(-1) ?? 0)]) {
      yield* waitUntil(
        Effect.map(position, (reached) => reached >= head),
        position
      )
    }
    return { readers, head, projection: yield* projection }
  })
  const [{ head, projection }, ...addedLogs] = yield* Effect.forEach(readersIn, readLog)

  const refs = yield* inEachApp((app) => listAll(`/v1/apps/${app}/refs`, Rollout.Rollout))
  const historyOf = ({ app, ref }: SeenRollout) =>
    Effect.map(listAll(`/v1/apps/${app}/refs/${ref}/rollouts`, Rollout.Rollout), (history) =>
      history.map((rollout) => ({ ...rollout, app }))
    )

  return {
    journal,
    head,
    jobs: yield* inEachApp((app) => listAll(`/v1/apps/${app}/jobs`, Job.Job)),
    configs: yield* inEachApp((app) => listAll(`/v1/apps/${app}/configs`, Config.StoredConfig)),
    refs,
    rollouts: (yield* Effect.forEach(refs, historyOf)).flat(),
    bookings: decodeBookings(yield* persistently(sql`SELECT n, attempt FROM bookings ORDER BY id`)),
    stepRuns: decodeStepRuns(yield* persistently(sql`SELECT * FROM step_runs ORDER BY id`)),
    projection,
    addedLogs
  }
})
