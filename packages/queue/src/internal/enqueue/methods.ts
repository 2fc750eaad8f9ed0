/** The four ways to enqueue. */
import { Job, type Sum } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import { Idempotency, type InApp } from "@pinwork/store"
import * as DateTime from "effect/DateTime"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { appOf, requireApp } from "../application.ts"
import { type Enqueued, Enqueuer } from "./Enqueuer.ts"
import { selectJob } from "../read/jobRows.ts"
import * as Requests from "./requests.ts"

/** Where to write, and the key under which the write may be repeated. */
export interface WriteOptions extends InApp {
  /** For 24 hours a repeat with this key gets the first answer and does nothing more. */
  readonly idempotencyKey?: string | undefined
}

const Receipts = Schema.Array(Job.Receipt)
const EnqueuedJob = Schema.Struct({ ...Job.Job.fields, duplicate: Schema.Boolean })

const receipt = ({ id, duplicate }: Enqueued): Job.Receipt => ({ id, duplicate })

/** The job as it was written. Reading it back could show it already running. */
const asWritten = (
  app: string,
  { document, checked: { settings } }: Requests.Prepared,
  { id, at, config }: Enqueued
): Job.Job => {
  const createdAt = DateTime.fromDateUnsafe(at)
  return {
    id,
    app,
    queue: settings.queue,
    state: "pending",
    payload: document,
    config,
    priority: settings.priority,
    attempt: 0,
    maxAttempts: settings.max_attempts,
    timeoutMs: settings.timeout_ms,
    key: settings.key ?? null,
    orderKey: settings.order_key ?? null,
    runAt: DateTime.makeUnsafe(settings.run_at ?? at.getTime() + (settings.delay_ms ?? 0)),
    createdAt,
    updatedAt: createdAt,
    startedAt: null,
    finishedAt: null,
    errors: [],
    result: null,
    worker: null,
    group: settings.group_key ?? null,
    progress: null,
    waitingFor: 0,
    waitingForSignal: null
  }
}

/** `enqueue`, `enqueueMany` and their forms for documents. */
export const makeEnqueueMethods = Effect.gen(function* () {
  const sql = yield* ownSql
  const enqueuer = yield* Enqueuer
  const idempotency = yield* Idempotency

  const enqueue = Effect.fnUntraced(function* <Jobs extends Sum.Any>(
    jobs: Jobs,
    payload: Sum.Input<Jobs>,
    options?: Omit<Requests.TypedRequest<Jobs>, "payload"> & WriteOptions
  ) {
    const app = yield* appOf(options)
    const prepared = yield* Effect.fromResult(Requests.alone(Requests.fromValue(jobs, { ...options, payload })))
    return yield* idempotency.once(
      {
        app,
        operation: "enqueue",
        key: options?.idempotencyKey,
        request: Requests.asked(prepared),
        answer: Job.Receipt
      },
      Effect.map(enqueuer.one(app, prepared), receipt)
    )
  })

  const enqueueDocument = Effect.fnUntraced(function* (jobs: Sum.Any, request: Job.Request, options?: WriteOptions) {
    const app = yield* appOf(options)
    const write = Effect.gen(function* () {
      const prepared = yield* Effect.fromResult(Requests.alone(Requests.fromDocument(jobs, request)))
      const enqueued = yield* enqueuer.one(app, prepared)
      const { id, duplicate } = enqueued
      const job = duplicate ? yield* selectJob(sql, id, options) : asWritten(app, prepared, enqueued)
      if (duplicate || prepared.checked.settings.after_ids === undefined) return { ...job, duplicate }
      // Only the database knows which of its dependencies have ended.
      return { ...job, duplicate, ...Struct.pick(yield* selectJob(sql, id, options), ["waitingFor"]) }
    })
    const key = options?.idempotencyKey
    return yield* idempotency.once({ app, operation: "enqueueDocument", key, request, answer: EnqueuedJob }, write)
  })

  const writeAll = Effect.fnUntraced(function* (app: string, prepared: ReadonlyArray<Requests.Prepared>) {
    if (prepared.length === 0) yield* requireApp(sql, app)
    return (yield* enqueuer.many(app, prepared)).map(receipt)
  })

  const enqueueMany = Effect.fn("JobQueue.enqueueMany")(function* <Jobs extends Sum.Any>(
    jobs: Jobs,
    requests: ReadonlyArray<Requests.TypedRequest<Jobs>>,
    options?: WriteOptions
  ) {
    const app = yield* appOf(options)
    const prepared = yield* Effect.fromResult(
      yield* Requests.all(requests, "", (each) => Requests.fromValue(jobs, each))
    )
    const request = prepared.map(Requests.asked)
    return yield* idempotency.once(
      { app, operation: "enqueueMany", key: options?.idempotencyKey, request, answer: Receipts },
      writeAll(app, prepared)
    )
  })

  const enqueueDocuments = Effect.fn("JobQueue.enqueueDocuments")(function* (
    jobs: Sum.Any,
    requests: ReadonlyArray<Job.Request>,
    options?: WriteOptions
  ) {
    const app = yield* appOf(options)
    const prepared = yield* Requests.all(requests, "/items", (each) => Requests.fromDocument(jobs, each))
    return yield* idempotency.once(
      { app, operation: "enqueueDocuments", key: options?.idempotencyKey, request: requests, answer: Receipts },
      Effect.flatMap(Effect.fromResult(prepared), (valid) => writeAll(app, valid))
    )
  })

  return { enqueue, enqueueDocument, enqueueMany, enqueueDocuments }
})
