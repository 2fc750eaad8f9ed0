/** Changes all the jobs that fit a filter. Each batch is a transaction, so a call that breaks off can be made again. */
import { InvalidRequest, Issue, Job, Limits } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import { ownSql } from "@pinwork/postgres/internal"
import type { InApp, LookupError } from "@pinwork/store"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import * as Schema from "effect/Schema"
import type { Fragment } from "effect/sql/Statement"
import { appOf, requireApp } from "../application.ts"
import { makeChanges } from "../control/changes.ts"
import { filterOf } from "../search/filter.ts"

type Ids = ReadonlyArray<string>

/** Does something to jobs, and counts those that it was done to. */
type Action = (ids: Ids) => Effect.Effect<number, LookupError>

interface Target {
  readonly app: string
  readonly filter: Fragment
}

const Ids = Schema.Array(Schema.String)
const Cursor = Schema.NullOr(Schema.String)
const decodeFound = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ ids: Ids, next: Cursor })]))
const decodeLocked = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ locked: Ids, busy: Ids })]))
const decodeIds = Schema.decodeUnknownSync(Schema.Array(Schema.Struct({ id: Schema.String })))
const decodeLast = Schema.decodeUnknownSync(Schema.Tuple([Schema.Struct({ last: Cursor })]))

const idsInOneSearch = 10 * Limits.batchItems

const onlyCount: Action = (ids) => Effect.succeed(ids.length)

/** `cancelMany`, `deleteMany` and `retryMany`. */
export const makeBulkMethods = Effect.gen(function* () {
  const sql = yield* ownSql
  const changes = yield* makeChanges

  /** A field that was misspelt is refused, since to pass over it would widen the filter. */
  const targetOf = Effect.fnUntraced(function* (schema: Schema.Schema<Job.Filter>, asked: Job.Filter, options?: InApp) {
    const app = yield* appOf(options)
    const checked = yield* Effect.mapError(
      Schema.decodeUnknownEffect(Schema.toType(schema))(asked, { errors: "all", onExcessProperty: "error" }),
      ({ issue }) => new InvalidRequest({ issues: Issue.fromSchema(issue, asked) })
    )
    yield* requireApp(sql, app)
    return { app, filter: yield* filterOf(sql, app, checked) }
  })

  /** Acts in batches on those jobs that still fit once they are locked. */
  const locking = (target: Target, act: Action): Action => {
    const batch: Action = Effect.fnUntraced(function* (ids) {
      const { count, busy } = yield* Effect.gen(function* () {
        const [{ locked, busy }] = decodeLocked(
          yield* sql`SELECT locked::text[], busy::text[] FROM pinwork.lock_matching(${target.app}, ${target.filter}, ${ids})`
        )
        return { count: locked.length === 0 ? 0 : yield* act(locked), busy }
      }).pipe(sql.withTransaction)
      return count + Num.sumAll(yield* Effect.forEach(busy, (id) => batch([id])))
    })
    return (ids) => Effect.map(Effect.forEach(Arr.chunksOf(ids, Limits.batchItems), batch), Num.sumAll)
  }

  /** In this order, cancelling a job never lets one go that waited behind it and is to be cancelled too. */
  const newestFirst = Effect.fnUntraced(function* ({ app, filter }: Target, act: Action) {
    let count = 0
    let before: string | null = null
    do {
      const [{ ids, next }] = decodeFound(
        yield* sql`SELECT ids::text[], next::text FROM pinwork.search_jobs(${app}, ${filter}, ${before}, ${idsInOneSearch}, true)`
      )
      count += yield* act(ids)
      before = next
    } while (before !== null)
    return count
  })

  /** In this order, the jobs of an order key keep their order, and one that fails again at once is not met twice. */
  const oldestFirst = Effect.fnUntraced(function* ({ app }: Target, state: Job.RetryableState, act: Action) {
    for (let count = 0, after = "0"; ;) {
      const ids = decodeIds(
        yield* sql`
          SELECT f.id::text FROM pinwork.finished_jobs f
          WHERE app_id = (SELECT id FROM pinwork.applications WHERE name = ${app})
            AND state = ${state} AND state <> 'completed' AND f.id > ${after}
          ORDER BY f.id LIMIT ${Limits.batchItems}`
      ).map(({ id }) => id)
      const last = ids.at(-1)
      if (last === undefined) return count
      count += yield* act(ids)
      after = last
    }
  })

  const cancelMany = Effect.fn("JobQueue.cancelMany")(function* (asked: Job.CancelFilter, options?: InApp) {
    const target = yield* targetOf(Job.CancelFilter, asked, options)
    const cancel: Action = (ids) => Effect.as(changes.cancel(target.app, ids), ids.length)
    return yield* newestFirst(target, asked.dryRun ? onlyCount : locking(target, cancel))
  })

  const deleteMany = Effect.fn("JobQueue.deleteMany")(function* (asked: Job.DeleteFilter, options?: InApp) {
    const target = yield* targetOf(Job.DeleteFilter, asked, options)
    if (asked.dryRun) return yield* newestFirst(target, onlyCount)
    const actor = yield* Actor
    const erase: Action = (ids) =>
      Effect.as(sql`SELECT pinwork.erase_jobs(${target.app}, ${actor}, ${ids})::text`, ids.length)
    const count = yield* newestFirst(target, locking(target, erase))
    for (let key: string | null = ""; key !== null;) {
      key = decodeLast(yield* sql`SELECT pinwork.erase_saved_jobs(${target.app}, ${key}) AS last`)[0].last
    }
    return count
  })

  const retryMany = Effect.fn("JobQueue.retryMany")(function* (asked: Job.RetryFilter, options?: InApp) {
    const target = yield* targetOf(Job.RetryFilter, asked, options)
    const requeue = yield* changes.requeuer(target.app, asked.repin)
    return yield* asked.dryRun
      ? newestFirst(target, onlyCount)
      : oldestFirst(target, asked.state, locking(target, requeue))
  })

  return { cancelMany, deleteMany, retryMany }
})
