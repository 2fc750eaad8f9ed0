import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { Plan, sized } from "../harness/Plan.ts"
import { connect } from "../harness/Postgres.ts"
import type { Row } from "../harness/Row.ts"
import { count } from "../report/format.ts"
import type { Course, Moment, Ratio } from "../report/Results.ts"
import { admitted, describe, type Entry, filled, playerFor } from "./lineUp.ts"

const entries: ReadonlyArray<Entry> = [
  { queue: "Pinwork", tries: [{ concurrency: 500 }] },
  { queue: "graphile-worker", tries: [{ concurrency: 24, connections: 25, batch: 500 }], extra: true },
  { queue: "pg-boss", tries: [{ concurrency: 2, batch: 500 }], extra: true }
]

const momentsAQuarter = 10

/** Keeps vacuum from removing any row that dies in this database, as a long report or `pg_dump` does. */
const holdSnapshot = Effect.fnUntraced(function* (url: string) {
  const execute = yield* connect(url)
  yield* execute("BEGIN ISOLATION LEVEL REPEATABLE READ")
  yield* execute("SELECT")
})

/** Sets a queue up, and gives the effect that puts it under load. */
const prepare = Effect.fnUntraced(function* ({ queue, tries: [settings] }: Entry, rate: number, seconds: number) {
  const player = yield* playerFor(queue, "steady")
  const { url } = yield* filled(queue, 0)
  const moments: Array<Moment> = []
  let last = { elapsedMs: 0, handled: 0 }

  const watch = Effect.fnUntraced(function* (phase: Moment["phase"], quarters: number) {
    for (let left = quarters * momentsAQuarter; left > 0; left--) {
      yield* Effect.sleep(((moments.length + 1) * seconds * 1000) / (4 * momentsAQuarter) - last.elapsedMs)
      const { elapsedMs, offered, handled, ...sizes } = yield* player("observeSteady")
      const rate = ((handled - last.handled) * 1000) / (elapsedMs - last.elapsedMs)
      moments.push({ second: elapsedMs / 1000, phase, rate, backlog: offered - handled, ...sizes })
      last = { elapsedMs, handled }
    }
    yield* Console.error(`  ${phase.padEnd(8)} ${queue}: a backlog of ${moments.at(-1)?.backlog}`)
  })

  return Effect.gen(function* () {
    yield* player("beginSteady", { queue, url, settings }, rate, seconds)
    yield* watch("before", 1)
    yield* Effect.scoped(Effect.andThen(holdSnapshot(url), watch("held", 2)))
    yield* watch("after", 1)
    yield* player("endSteady")
    return { contestant: queue, settings: describe(settings), moments } satisfies Course
  })
})

/** The table's largest size before the snapshot, over its size at the end. */
const recovery = ({ moments }: Course): Ratio => {
  const before = Math.max(...moments.filter(({ phase }) => phase === "before").map(({ tableBytes }) => tableBytes))
  const value = before / (moments.at(-1)?.tableBytes ?? Number.NaN)
  return {
    key: "tableSize",
    label: "The job table after a held snapshot",
    against: "its size before",
    value,
    target: 0.5
  }
}

/** A quarter of the time as usual, half of it with a snapshot held, and a quarter to recover. */
export const steady: Row = {
  key: "steady",
  title: "Steady load, with a snapshot held for half of it",
  measure: Effect.gen(function* () {
    const plan = yield* Plan
    const { rate, apart } = plan.steady
    const seconds = sized(plan, plan.steady.seconds, plan.steady.seconds / 2)
    const loads = yield* Effect.forEach(admitted(plan, entries), (entry) => prepare(entry, rate, seconds), {
      concurrency: "unbounded"
    })
    const courses = yield* Effect.all(loads, { concurrency: apart ? 1 : "unbounded" })
    return {
      workload: `${count(rate)} jobs a second to each queue for ${seconds} s, ${apart ? "one after another" : "side by side"}`,
      figures: [],
      ratios: courses.filter(({ contestant }) => contestant === "Pinwork").map(recovery),
      courses
    }
  })
}
