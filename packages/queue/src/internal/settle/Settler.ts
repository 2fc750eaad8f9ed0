import type { PgClient } from "@effect/sql-pg/PgClient"
import { Actor } from "@pinwork/events"
import { Batcher, Hints, ownSql } from "@pinwork/postgres/internal"
import * as Arr from "effect/Array"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import { compiledDecoder } from "../compiled.ts"
import type { LeaseRef } from "../run/LeaseRef.ts"
import { makeRecorder } from "./metrics.ts"
import { wake } from "../topics.ts"
import type { Settlement } from "./Settlement.ts"

/** A settlement, and the lease that it is about. */
export interface Fenced {
  readonly ref: LeaseRef
  readonly settlement: Settlement
}

/** A class for the same reason as `Attempt`. */
class Item implements Fenced {
  readonly ref: LeaseRef
  readonly settlement: Settlement
  readonly actor: string | null

  constructor(ref: LeaseRef, settlement: Settlement, actor: string | null) {
    this.ref = ref
    this.settlement = settlement
    this.actor = actor
  }
}

const Numbers = Schema.Array(Schema.Number)

const decodeAnswer = compiledDecoder(
  Schema.Tuple([Schema.Struct({ settled: Numbers, woken: Schema.Array(Schema.String) })])
)

const decodeReported = compiledDecoder(
  Schema.Tuple([
    Schema.Struct({
      ended: Numbers,
      kinds: Schema.Array(Schema.String),
      lasts: Schema.Array(Schema.Boolean),
      seconds: Numbers
    })
  ])
)

/** An array of values that need no quoting, which spares the driver a look at each. */
const words = (items: ReadonlyArray<Item>, wordOf: (item: Item) => string | number): string =>
  `{${items.map(wordOf).join()}}`

/** One field of every settlement, or null when none has it, which is the usual case. */
const column = (items: ReadonlyArray<Item>, field: "result" | "message" | "delayMs"): Array<string | null> | null =>
  items.some(({ settlement }) => settlement[field] !== undefined)
    ? items.map(({ settlement }) => settlement[field]?.toString() ?? null)
    : null

/** Writes how attempts ended, for workers in this process and remote ones alike. */
export class Settler extends Context.Service<
  Settler,
  {
    /** False if the lease no longer holds its job. Shares a statement, or joins the caller's transaction. */
    settleIfLeased(ref: LeaseRef, settlement: Settlement): Effect.Effect<boolean, SqlError>
    /** The same for each of these. Each stands alone, so after a failure some may have been written. */
    settleEachIfLeased(items: ReadonlyArray<Fenced>): Effect.Effect<ReadonlyArray<boolean>, SqlError>
    /** The same for a worker's own jobs, which are too many to give each a fiber. See `Batcher.submitUnsafe`. */
    settleUnsafe(
      ref: LeaseRef,
      settlement: Settlement,
      actor: string | null,
      resume: (rest: Effect.Effect<boolean, SqlError>) => void
    ): void
  }
>()("pinwork/queue/Settler") {
  static readonly layer: Layer.Layer<Settler, never, SqlClient | PgClient> = Layer.effect(
    Settler,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const hints = yield* Hints
      const record = makeRecorder(yield* Effect.context())

      const recordReported = (items: ReadonlyArray<Item>, rows: unknown): void => {
        const [{ ended, kinds, lasts, seconds }] = decodeReported(rows)
        for (const place of ended) {
          const at = <A>(values: ReadonlyArray<A>): A => Arr.getUnsafe(values, place - 1)
          record({ kind: at(kinds), outcome: at(items).settlement.outcome, last: at(lasts), seconds: at(seconds) })
        }
      }

      const run = Effect.fnUntraced(function* (items: readonly [Item, ...Array<Item>], execute: Batcher.Execute) {
        const [{ actor, ref }] = items
        const settle = ref.remote ? sql`pinwork.settle_reported_jobs` : sql`pinwork.settle_jobs`
        const rows = yield* execute(sql`
            SELECT * FROM ${settle}(
              ${actor}, ${words(items, ({ ref }) => ref.appId)}, ${words(items, ({ ref }) => ref.id)},
              ${words(items, ({ ref }) => ref.lease)}, ${words(items, ({ settlement }) => settlement.outcome)},
              ${column(items, "result")}, ${column(items, "message")}, ${column(items, "delayMs")}
            )`)
        const [{ settled, woken }] = decodeAnswer(rows)
        if (ref.remote) recordReported(items, rows)
        yield* wake(hints, woken)
        const answers = items.map(() => false)
        for (const place of settled) answers[place - 1] = true
        return answers
      })

      const share = yield* Batcher.make({
        run,
        groupBy: ({ actor, ref }) => (ref.remote ? `remote ${actor}` : (actor ?? "")),
        weigh: ({ settlement }) => (settlement.result ?? settlement.message ?? "").length
      })

      return Settler.of({
        settleIfLeased: (ref, settlement) =>
          Effect.withFiber((fiber) => share(new Item(ref, settlement, fiber.getRef(Actor)))),
        settleEachIfLeased: (items) =>
          Effect.withFiber((fiber) => {
            const actor = fiber.getRef(Actor)
            return share.all(items.map(({ ref, settlement }) => new Item(ref, settlement, actor)))
          }),
        settleUnsafe: (ref, settlement, actor, resume) => share.submitUnsafe(new Item(ref, settlement, actor), resume)
      })
    })
  ).pipe(Layer.provide(Hints.layer))
}
