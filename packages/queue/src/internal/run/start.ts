/** Runs one claimed job, from decoding it to writing its outcome. */
import { PgClient } from "@effect/sql-pg/PgClient"
import { Issue, LeaseLost } from "@pinwork/domain"
import { Actor } from "@pinwork/events"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Option from "effect/Option"
import * as References from "effect/References"
import * as Result from "effect/Result"
import * as Schedule from "effect/Schedule"
import * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import { Reporter } from "../reports/Reporter.ts"
import { CurrentReporter, keepingLogs, makeSend } from "../reports/reporting.ts"
import { makeRecorder } from "../settle/metrics.ts"
import { Settler } from "../settle/Settler.ts"
import { fromTraceparent, isTraced } from "../tracing.ts"
import { type Readers, unpack } from "../claim/unpack.ts"
import { completed, failed, ofExit, type Settlement } from "../settle/Settlement.ts"
import { Attempt, type Attempts, stop } from "./Attempts.ts"
import type { Claimed, Start } from "../claim/claimLoop.ts"
import { Handover } from "./Handover.ts"
import type { RunningJob } from "./RunningJob.ts"
import { makeWorkflows } from "../workflows/inHandlers.ts"
import type { Transact } from "../workflows/steps/step.ts"

/** The user's side of a worker. */
export interface Work<P, C, R> extends Readers<P, C> {
  readonly handle: (payload: P, job: RunningJob<C>) => Effect.Effect<unknown, unknown, R | Scope.Scope>
}

/** Connections that handlers' transactions leave free for claims and settlements. */
const sparedConnections = 2

// The lease fences a settlement, so it is safe to repeat one whose commit may have landed.
const untilWritten = Schedule.min([Schedule.exponential("50 millis"), Schedule.spaced("1 second")])

const unusedScope = Scope.makeUnsafe()

/**
 * The layers' scopes live long, so V8 has `Scope.make` allocate in the old generation, where those of a busy worker's
 * attempts would pile up until a full collection. A copy of an empty scope dies young.
 */
const newScope = (): Scope.Closeable => ({ ...unusedScope })

/** Makes the function that starts jobs. Handlers run in the context that it is made in. */
export const makeStart = Effect.fnUntraced(function* <P, C, R>(
  work: Work<P, C, R>,
  queue: string,
  attempts: Attempts,
  keepLogs: boolean
) {
  const sql = yield* PgClient
  const { settleIfLeased, settleUnsafe } = yield* Settler
  const given = yield* Effect.context<R>()
  const context = keepLogs ? keepingLogs(given) : given
  const annotations = yield* References.CurrentLogAnnotations
  const actor = yield* Actor
  const traced = yield* Effect.withFiberSucceed(isTraced)
  const transactions = yield* Semaphore.make(Math.max(1, (yield* sql.poolStats).max - sparedConnections))
  const transact: Transact = (effect) => transactions.withPermit(sql.withTransaction(effect))
  const workflowOf = yield* makeWorkflows(transact)
  const fork = Effect.runForkWith(context)
  const send = yield* makeSend
  const record = makeRecorder(context)

  let open = true
  yield* Effect.addFinalizer(() => Effect.sync(() => (open = false)))

  const report = (job: Claimed, { outcome, message }: Settlement, startedAt: number): void => {
    const { id, kind, attempt, maxAttempts } = job
    record({ kind, outcome, last: attempt >= maxAttempts, seconds: (performance.now() - startedAt) / 1000 })
    if (message === undefined) return
    const what = outcome === "quarantine" ? "was quarantined" : `attempt ${attempt} of ${maxAttempts}`
    fork(Effect.logWarning(Issue.printable(`Job ${id} (${kind}) ${what}: ${message}`)))
  }

  const insist = (attempt: Attempt, settlement: Settlement) =>
    Effect.retry(settleIfLeased(attempt, settlement), { schedule: untilWritten, while: () => open })

  const settle = (attempt: Attempt, settlement: Settlement): void =>
    settleUnsafe(attempt, settlement, actor, (rest) => {
      if (Exit.isExit(rest) && Exit.isSuccess(rest)) return attempts.remove(attempt)
      fork(Effect.catch(rest, () => insist(attempt, settlement))).addObserver(() => attempts.remove(attempt))
    })

  const start: Start = (job, pinned, lease, heldUntil) => {
    const { id, app, kind, version, data, configId, timeoutMs } = job
    const attempt = new Attempt(job, lease, heldUntil)
    const reporter = new Reporter(attempt, job.attempt, send)
    const startedAt = performance.now()
    let committed: Settlement | undefined
    let handover: Handover | undefined
    attempts.add(attempt)

    const end = (settlement: Settlement): void => {
      attempt.handler = undefined
      attempts.free(1)
      if (handover !== undefined) {
        const outcome = handover.resolve(settlement, (fallback) => insist(attempt, fallback))
        const reported = Effect.map(outcome, (real) => report(job, real, startedAt))
        return reporter.close(() => fork(reported).addObserver(() => attempts.remove(attempt)))
      }
      report(job, committed ?? settlement, startedAt)
      reporter.close(() => {
        if (committed === undefined) attempts.buffer.add(() => settle(attempt, settlement))
        else attempts.remove(attempt)
      })
    }

    const unpacked = unpack(work, { payload: { kind, version, data }, configId }, pinned)
    if (Result.isFailure(unpacked)) return end(unpacked.failure)

    const { methods, resumed } = workflowOf(attempt, job.workflowWeight)
    const running: RunningJob<C> = {
      id,
      app,
      queue,
      attempt: job.attempt,
      maxAttempts: job.maxAttempts,
      config: Option.fromUndefinedOr(unpacked.success.config),
      configAddress: pinned?.address ?? null,
      onCandidate: job.onCandidate === true,
      // Spreading these would take V8's slow path, for every job.
      step: methods.step,
      stepWith: methods.stepWith,
      stepIn: methods.stepIn,
      sleep: methods.sleep,
      waitForSignal: methods.waitForSignal,
      dependencies: methods.dependencies,
      progress: (value) => reporter.progress(value),
      log: (message) => Effect.sync(() => reporter.log("info", String(message))),
      completeWith: (effect) =>
        Effect.gen(function* () {
          const value = yield* effect
          const settlement = completed(value)
          if (!(yield* settleIfLeased(attempt, settlement))) return yield* new LeaseLost()
          yield* sql.afterCommit(Effect.sync(() => void (committed = settlement)))
          return value
        }).pipe(transact),
      completeIn: (transaction, result) =>
        Effect.suspend(() =>
          (handover ??= new Handover()).complete(sql, transaction, result, (done) => settleIfLeased(attempt, done))
        )
    }

    const handle = Scope.use(resumed(Effect.suspend(() => work.handle(unpacked.success.payload, running))), newScope())
    const annotated = Context.add(context, References.CurrentLogAnnotations, {
      ...annotations,
      jobId: id,
      jobKind: kind
    })
    const fiber = Effect.runForkWith(Context.add(annotated, CurrentReporter, reporter))(
      traced ? inSpan(handle, job, queue) : handle
    )

    // A handler that is done already needs no timer.
    const exit = fiber.pollUnsafe()
    if (exit !== undefined) return end(ofExit(exit))
    attempt.handler = fiber
    const timer = setTimeout(() => stop(attempt, failed("retry", `Timed out after ${timeoutMs} ms`)), timeoutMs).unref()
    fiber.addObserver((exit) => {
      clearTimeout(timer)
      end((Exit.isFailure(exit) && attempt.stoppedWith) || ofExit(exit))
    })
  }
  return start
})

const inSpan = <A, E, R>(effect: Effect.Effect<A, E, R>, job: Claimed, queue: string): Effect.Effect<A, E, R> => {
  const parent = fromTraceparent(job.traceparent)
  return Effect.withSpan(effect, `process ${job.kind}`, {
    kind: "consumer",
    ...(parent === undefined ? { root: true } : { parent }),
    attributes: {
      "messaging.system": "pinwork",
      "messaging.destination.name": queue,
      "messaging.message.id": job.id,
      "pinwork.app": job.app,
      "pinwork.attempt": job.attempt
    }
  })
}
