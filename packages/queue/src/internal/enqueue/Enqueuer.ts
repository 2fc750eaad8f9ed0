import { Address, Job, Limits, NotFound } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { Batcher, Hints, ownSql } from "@pinwork/postgres/internal"
import type { PgClient } from "@effect/sql-pg/PgClient"
import * as Arr from "effect/Array"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import type { SqlError } from "effect/sql/SqlError"
import type { Fragment } from "effect/sql/Statement"
import { compiledDecoder } from "../compiled.ts"
import type { Settings } from "./options.ts"
import { queueTopic, wake } from "../topics.ts"
import { toTraceparent } from "../tracing.ts"
import { type AfterSettings, afterWritten, unknownDependency } from "../workflows/dependencies/after.ts"

/** What became of one request. */
export interface Enqueued extends Job.Receipt {
  readonly at: Date
  readonly config: Address.Address | null
}

/** As much of a prepared request as it takes to write it. */
export interface Request {
  readonly data: string
  readonly size: number
  readonly checked: { readonly json: string; readonly settings: Pick<Settings, "queue" | "config"> & AfterSettings }
}

/** A request, with where and from whom it comes. */
interface Item {
  readonly app: string
  readonly actor: string | null
  readonly traceparent: string | undefined
  readonly request: Request
}

/** Neighbours that differ only in their payloads. Places count from 1. */
interface Run {
  readonly first: number
  last: number
  readonly traceparent: string | undefined
  readonly checked: Request["checked"]
}

const runsOf = (items: ReadonlyArray<Item>): Array<Run> => {
  const runs: Array<Run> = []
  items.forEach(({ request: { checked }, traceparent }, index) => {
    const run = runs.at(-1)
    if (run?.checked === checked && run.traceparent === traceparent) run.last++
    else runs.push({ first: index + 1, last: index + 1, traceparent, checked })
  })
  return runs
}

/** A run's own fields and its settings make one JSON object. */
const toJson = ({ checked, ...own }: Run): string => `${JSON.stringify(own).slice(0, -1)},${checked.json.slice(1)}`

/** The config that a name stands for. With a canary, the jobs whose places are keys of `drawn` got its candidate. */
const Pin = Schema.Struct({
  address: Address.Address,
  canary: Schema.optionalKey(
    Schema.Struct({ address: Address.Address, drawn: Schema.Record(Schema.String, Schema.Boolean) })
  )
})

const addressAt = ({ address, canary }: typeof Pin.Type, place: number): Address.Address =>
  canary?.drawn[place] ? canary.address : address

const decodeAnswer = compiledDecoder(
  Schema.Tuple([
    Schema.Struct({
      ids: Schema.NullOr(Schema.Array(Job.JobId)),
      duplicates: Schema.Array(Schema.Int),
      pins: Schema.NullOr(Schema.Record(Schema.String, Pin)),
      at: Schema.Date,
      hinted: Schema.Boolean
    })
  ])
)

/** A long list of dependencies is sent with the settings. */
const weigh = ({ request }: Item): number => request.size + request.checked.json.length

/** Cuts a list into statements of a size that Postgres takes in its stride. */
const statementsOf = (items: ReadonlyArray<Item>): Array<[Item, ...Array<Item>]> => {
  const statements: Array<[Item, ...Array<Item>]> = []
  let bytes = 0
  for (const item of items) {
    const last = statements.at(-1)
    if (last !== undefined && last.length < Limits.batchItems && bytes < Limits.requestBytes) {
      last.push(item)
      bytes += weigh(item)
    } else {
      statements.push([item])
      bytes = weigh(item)
    }
  }
  return statements
}

/** Writes prepared requests, in the caller's transaction if there is one. */
export class Enqueuer extends Context.Service<
  Enqueuer,
  {
    /** Shares a statement with other callers. */
    one(app: string, request: Request): Effect.Effect<Enqueued, NotFound | SqlError>
    /** All or none, and in order. */
    many(app: string, requests: ReadonlyArray<Request>): Effect.Effect<ReadonlyArray<Enqueued>, NotFound | SqlError>
  }
>()("pinwork/queue/Enqueuer") {
  static readonly layer: Layer.Layer<Enqueuer, never, SqlClient | PgClient> = Layer.effect(
    Enqueuer,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const hints = yield* Hints

      const run = Effect.fnUntraced(function* (items: readonly [Item, ...Array<Item>], shared?: Batcher.Execute) {
        const [{ app, actor, request: first }] = items
        const runs = runsOf(items)
        const configs = [...new Set(runs.flatMap(({ checked }) => checked.settings.config ?? []))]
        const runsJson = `[${runs.map(toJson).join()}]`
        const write = (hinted: Fragment) => {
          const statement = sql`
            SELECT *, ${hinted} AS hinted FROM pinwork.enqueue_jobs(
              ${app}, ${actor}, ${runsJson}, ${`[${items.map(({ request }) => request.data).join()}]`},
              ${`{${items.map(({ request }) => request.size).join()}}`}, ${configs}
            )`
          return Effect.map(shared?.(statement) ?? statement, (rows) => decodeAnswer(rows)[0])
        }
        // Only the batcher tries again, so only its statements may carry a hint.
        const carried = shared && first.checked.settings.queue
        const { ids, duplicates, pins, at } = yield* carried
          ? hints.sendWith(queueTopic(carried), write)
          : write(sql.literal("false"))
        if (pins === null) return yield* new NotFound({ resource: "application", name: app })
        if (ids === null) {
          const name = configs.find((config) => !Object.hasOwn(pins, config))
          if (name === undefined) return yield* unknownDependency(sql, app, runsJson)
          return yield* new NotFound({ resource: Address.is(name) ? "config" : "ref", name })
        }

        const others = runs.map(({ checked }) => checked.settings.queue).filter((queue) => queue !== carried)
        if (others.length > 0) yield* wake(hints, others)
        const met = new Set(duplicates)
        return ids.map((id, index): Enqueued => {
          const config = items[index]?.request.checked.settings.config
          const pin = config && pins[config]
          return { id, duplicate: met.has(index + 1), at, config: pin ? addressAt(pin, index + 1) : null }
        })
      })

      const share = yield* Batcher.make({
        run,
        groupBy: ({ app, actor }) => (actor === null ? app : `${app} ${actor}`),
        weigh
      })

      const from = <A, E>(app: string, use: (item: (request: Request) => Item) => Effect.Effect<A, E>) =>
        Effect.withFiber((fiber) => {
          const actor = fiber.getRef(Actor)
          const traceparent = toTraceparent(fiber)
          return use((request) => ({ app, actor, traceparent, request }))
        })

      return Enqueuer.of({
        one: (app, request) => from(app, (item) => share(item(request))),
        many: (app, requests) =>
          from(app, (item) => {
            const statements = statementsOf(requests.map(item))
            const runAll = Effect.gen(function* () {
              const written: Array<Enqueued> = []
              const later = (each: Item): Item => ({ ...each, request: afterWritten(each.request, written) })
              for (const items of statements)
                written.push(...(yield* run(written.length > 0 ? Arr.map(items, later) : items)))
              return written
            })
            return statements.length > 1 ? sql.withTransaction(runAll) : runAll
          })
      })
    })
  ).pipe(Layer.provide(Hints.layer))
}
