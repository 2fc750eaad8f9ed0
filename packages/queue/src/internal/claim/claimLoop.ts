/** The loop that keeps a worker's slots full. */
import { Job, Limits } from "@pinwork/domain"
import { Database } from "@pinwork/postgres"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import * as Latch from "effect/Latch"
import * as Option from "effect/Option"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import type { SqlError } from "effect/sql/SqlError"
import { randomUUID } from "node:crypto"
import { type ClaimOptions, type Bookmark, claimOf, idleMs, inQueueOrder } from "./claim.ts"
import { compiledDecoder, DateColumn, JsonColumn, takeRows } from "../compiled.ts"
import { type Pinned, PinnedConfigs } from "./PinnedConfigs.ts"
import { queueTopic } from "../topics.ts"
import type { Attempts } from "../run/Attempts.ts"

const Claimed = Schema.Struct({
  id: Job.JobId,
  appId: Schema.Number,
  app: Schema.String,
  kind: Schema.String,
  version: Schema.Number,
  data: JsonColumn,
  configId: Schema.NullOr(Schema.String),
  onCandidate: Schema.NullOr(Schema.Boolean),
  attempt: Schema.Number,
  maxAttempts: Schema.Number,
  timeoutMs: Schema.Number,
  priority: Schema.Number,
  runAt: DateColumn,
  traceparent: Schema.NullOr(Schema.String),
  /** Null for a job that is in no workflow, and so has nothing saved to read. */
  workflowWeight: Schema.NullOr(Schema.Number)
})

/** As much of a job as it takes to run it. */
export type Claimed = typeof Claimed.Type

/** Starts a claimed job in a slot that is reserved for it. */
export type Start = (job: Claimed, pinned: Pinned | undefined, lease: string, heldUntil: number) => void

const decode = compiledDecoder(Schema.Array(Claimed))

/** Sweeps may take one part in this many of a busy worker's time. */
const sweepSpacing = 20

const startedTogether = 32

/**
 * Starts jobs with a microtask between groups, which lets in no I/O or timer. A quick `async` handler then ends before
 * the rest of a large claim starts, and its job is not copied through the next collection.
 */
const inGroups = (jobs: ReadonlyArray<Claimed>, start: (job: Claimed) => void): Effect.Effect<void> =>
  jobs.length <= startedTogether
    ? Effect.sync(() => jobs.forEach((job) => start(job)))
    : Effect.promise(async () => {
        for (const [index, job] of jobs.entries()) {
          if (index > 0 && index % startedTogether === 0) await Promise.resolve()
          start(job)
        }
      })

/**
 * `claim`, which fills free slots once, and `forever`, which goes on doing so. `ready` comes before the first claim,
 * and again once the milliseconds that it gives have passed.
 */
export const makeClaimLoop = Effect.fnUntraced(function* (
  claimOptions: ClaimOptions,
  attempts: Attempts,
  start: Start,
  ready: Effect.Effect<number, SqlError>
) {
  const sql = yield* ownSql
  const hints = yield* Hints
  const pinnedConfigs = yield* PinnedConfigs
  const call = claimOf(sql, claimOptions)
  let bookmark: Bookmark | undefined
  let nextSweep = 0
  let readyUntil = 0

  const fill = Effect.fnUntraced(function* (slots: number, from: Bookmark | undefined) {
    const lease = randomUUID()
    const heldUntil = performance.now() + claimOptions.leaseMs
    const rows = yield* sql`
        SELECT id::text, app_id AS "appId", app, kind, version, payload AS data, config_id::text AS "configId",
               attempt, max_attempts AS "maxAttempts", timeout_ms AS "timeoutMs", priority, run_at AS "runAt", traceparent,
               CASE WHEN workflow THEN weight END AS "workflowWeight", on_candidate AS "onCandidate"
        FROM ${call(slots, lease, from)}`
    const jobs = decode(takeRows(rows)).toSorted(inQueueOrder)
    const pinned = jobs.some(({ configId }) => configId !== null)
      ? yield* Effect.retry(pinnedConfigs.of(jobs), { schedule: Schedule.spaced(250), times: 3 })
      : undefined
    attempts.free(slots - jobs.length)
    attempts.buffer.claimed(jobs.length === slots)
    bookmark = jobs.at(-1) ?? bookmark
    const startAll = inGroups(jobs, (job) => start(job, pinned?.get(job.configId), lease, heldUntil))
    // In a backlog, with slots to spare, the next claim leaves first and Postgres works on it while these jobs start.
    const overlap = from !== undefined && jobs.length === slots && attempts.hasRoom.isOpen()
    yield* overlap ? Effect.forkChild(startAll, { uninterruptible: true }) : startAll
    return jobs.length
  })

  // Handlers that end together share a claim.
  const room = Effect.whileLoop({
    while: () => !attempts.hasRoom.isOpen(),
    body: () => Effect.andThen(attempts.hasRoom.await, Effect.yieldNow),
    step: constVoid
  })

  /** Counts the jobs it started. It always runs to its end, since a job that is claimed must be run or given back. */
  const claim = Effect.fnUntraced(function* (from?: Bookmark) {
    if (readyUntil <= performance.now()) readyUntil = (yield* ready) + performance.now()
    yield* room
    const slots = attempts.reserve(Limits.leaseItems)
    return yield* fill(slots, from).pipe(
      Effect.onError(() => Effect.sync(() => attempts.free(slots))),
      Effect.uninterruptible
    )
  })

  const forever = Effect.fnUntraced(function* (pollMs: number, idleFactor: () => number) {
    const hinted = Latch.makeUnsafe()
    yield* hints.listen(queueTopic(claimOptions.queue), () => hinted.openUnsafe())

    let justHinted = false

    const round = Effect.gen(function* () {
      yield* room
      hinted.closeUnsafe()
      const began = performance.now()
      // A hint is mostly about a new job, which should not wait for a sweep that can just as well follow it.
      const from = began < nextSweep || justHinted ? bookmark : undefined
      justHinted = false
      const count = yield* claim(from)
      const ended = performance.now()
      if (from === undefined) nextSweep = ended + Math.min(pollMs, sweepSpacing * (ended - began))
      if (count > 0 || hinted.isOpen()) return
      // Only a sweep can tell that there is nothing to do.
      const waitMs =
        from === undefined
          ? yield* idleMs(sql, claimOptions.queue, pollMs * idleFactor())
          : Math.max(0, nextSweep - ended)
      if (waitMs > 0) justHinted = Option.isSome(yield* Effect.timeoutOption(hinted.await, waitMs))
    })

    return yield* round.pipe(
      Effect.tapError((error) => Effect.logWarning(`Cannot claim jobs: ${Database.explain(error)}`)),
      Effect.tapDefect((defect) => Effect.logError("Cannot claim jobs", defect)),
      // The next try waits for the database before it takes slots, which other partitions' claims could be using.
      Effect.catchCause(() => ((readyUntil = 0), Effect.sleep(Math.max(pollMs, 500)))),
      Effect.forever({ disableYield: true })
    )
  })

  return { claim, forever }
})
