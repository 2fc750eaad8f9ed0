import type { PgClient } from "@effect/sql-pg/PgClient"
import { type Conflict, type Job, type Page, Sum, type TooLarge, type Workflow } from "@pinwork/domain"
import { RowDecodeError } from "@pinwork/postgres"
import { Hints, ownSql } from "@pinwork/postgres/internal"
import { Idempotency, type InApp, type LookupError } from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { appOf } from "./internal/application.ts"
import { makeBulkMethods } from "./internal/bulk/methods.ts"
import { makeControlMethods, type RetryOptions } from "./internal/control/methods.ts"
import { Enqueuer } from "./internal/enqueue/Enqueuer.ts"
import {
  type AwaitOptions,
  awaitResult,
  type JobUnfinished,
  type JobUnsuccessful
} from "./internal/read/awaitResult.ts"
import { selectJob } from "./internal/read/jobRows.ts"
import { selectLogs } from "./internal/reports/logs.ts"
import { type Query, selectJobs } from "./internal/search/list.ts"
import { makeEnqueueMethods, type WriteOptions } from "./internal/enqueue/methods.ts"
import type { Refusal, TypedRequest } from "./internal/enqueue/requests.ts"
import { makeWorkflowMethods } from "./internal/workflows/methods.ts"

/** A job whose payload is in its domain type. */
export interface TypedJob<Jobs extends Sum.Any> extends Omit<Job.Job, "payload"> {
  readonly payload: Sum.Type<Jobs>
}

/** Every way an enqueue can fail. `Conflict` is about its idempotency key. */
export type EnqueueError = Refusal | LookupError | Conflict

const typed = <Jobs extends Sum.Any>(jobs: Jobs, job: Job.Job): Result.Result<TypedJob<Jobs>, RowDecodeError> =>
  Result.mapBoth(Sum.decode(jobs, job.payload), {
    onSuccess: (payload) => ({ ...job, payload }),
    onFailure: ({ issues: [issue] }) =>
      new RowDecodeError({
        table: "pinwork.all_jobs",
        row: job.id,
        column: "payload",
        path: issue?.path ?? "",
        reason: issue?.message ?? "Invalid payload"
      })
  })

/** Enqueues, reads and controls jobs. Every method joins the caller's transaction, if there is one. */
export class JobQueue extends Context.Service<
  JobQueue,
  {
    /** Returns once the job is committed. Concurrent calls share a statement. */
    enqueue<Jobs extends Sum.Any>(
      jobs: Jobs,
      payload: NoInfer<Sum.Input<Jobs>>,
      options?: Omit<TypedRequest<Jobs>, "payload"> & WriteOptions
    ): Effect.Effect<Job.Receipt, EnqueueError>
    /** Enqueues any number of jobs, all or none. The receipts are in order. */
    enqueueMany<Jobs extends Sum.Any>(
      jobs: Jobs,
      requests: ReadonlyArray<NoInfer<TypedRequest<Jobs>>>,
      options?: WriteOptions
    ): Effect.Effect<ReadonlyArray<Job.Receipt>, EnqueueError>
    /** `enqueue` for a payload that is already a document. It gives the whole job. */
    enqueueDocument(
      jobs: Sum.Any,
      request: Job.Request,
      options?: WriteOptions
    ): Effect.Effect<Job.Job & Job.Receipt, EnqueueError>
    /** `enqueueMany` for payloads that are already documents. */
    enqueueDocuments(
      jobs: Sum.Any,
      requests: ReadonlyArray<Job.Request>,
      options?: WriteOptions
    ): Effect.Effect<ReadonlyArray<Job.Receipt>, EnqueueError>

    /** A job with its payload decoded and upgraded. */
    get<Jobs extends Sum.Any>(
      jobs: Jobs,
      id: string,
      options?: InApp
    ): Effect.Effect<TypedJob<Jobs>, LookupError | RowDecodeError>
    /** A job with its payload as stored. */
    getDocument(id: string, options?: InApp): Effect.Effect<Job.Job, LookupError>
    /** A page of jobs, newest first, with one `Result` for each. A search may give an empty page that has a `next`. */
    list<Jobs extends Sum.Any>(
      jobs: Jobs,
      query?: Query
    ): Effect.Effect<Page.Page<Result.Result<TypedJob<Jobs>, RowDecodeError>>, LookupError>
    /** A page of jobs, newest first, with their payloads as stored. */
    listDocuments(query?: Query): Effect.Effect<Page.Page<Job.Job>, LookupError>
    /** `listDocuments`, but over every application unless `app` names one. Its cost grows with their number. */
    listAllDocuments(query?: Query): Effect.Effect<Page.Page<Job.Job>, LookupError>
    /** The newest lines that a job's handlers have logged, oldest first. */
    logs(id: string, options?: InApp): Effect.Effect<ReadonlyArray<Job.LogLine>, LookupError>
    /** Waits until a job ends, and gives its result. Not for use in the transaction that enqueued it. */
    awaitResult(
      id: string,
      options?: InApp & { readonly timeoutMs?: undefined }
    ): Effect.Effect<Schema.Json, LookupError | JobUnsuccessful>
    /** With `timeoutMs`, it gives up waiting after that long. */
    awaitResult(
      id: string,
      options?: AwaitOptions
    ): Effect.Effect<Schema.Json, LookupError | JobUnsuccessful | JobUnfinished>

    /** Cancels a pending or quarantined job, or a running one, whose handler is then interrupted. */
    cancel(id: string, options?: InApp): Effect.Effect<Job.Job, LookupError | Conflict>
    /** Queues a failed, cancelled or quarantined job again, with at least one attempt left. */
    retry(id: string, options?: RetryOptions): Effect.Effect<Job.Job, LookupError | Conflict>
    /** Makes a job that is delayed, or waits for a retry, due now. */
    run(id: string, options?: InApp): Effect.Effect<Job.Job, LookupError | Conflict>

    /** Cancels every job that matches, a thousand at a time, and counts them. */
    cancelMany(filter: Job.CancelFilter, options?: InApp): Effect.Effect<number, LookupError>
    /** Erases every finished job that matches, with all that it holds, a thousand at a time, and counts them. */
    deleteMany(filter: Job.DeleteFilter, options?: InApp): Effect.Effect<number, LookupError>
    /** Retries every job that matches, a thousand at a time, and counts them. One whose key is taken is passed over. */
    retryMany(filter: Job.RetryFilter, options?: InApp): Effect.Effect<number, LookupError>

    /** Sends an unfinished job a signal. One that comes before the wait is kept, and the first of a name stays. */
    signal(
      id: string,
      name: string,
      data?: Schema.Json,
      options?: InApp
    ): Effect.Effect<Workflow.SignalReceipt, LookupError | Conflict | TooLarge>
    /** A job's steps, sleeps and signals, in the order in which they ended. */
    steps(id: string, options?: InApp): Effect.Effect<ReadonlyArray<Workflow.Step>, LookupError>
    /** A page of the jobs that a job depends on, oldest first. It is a `Conflict` if one of them is gone. */
    dependencies(id: string, query?: InApp & Page.Query): Effect.Effect<Page.Page<Job.Job>, LookupError | Conflict>
    /** The jobs around a job, for a person to look at: up to four levels of eight, both before it and after it. */
    graph(id: string, options?: InApp): Effect.Effect<Workflow.Graph, LookupError>
  }
>()("pinwork/queue/JobQueue") {
  static readonly layer: Layer.Layer<JobQueue, never, SqlClient | PgClient> = Layer.effect(
    JobQueue,
    Effect.gen(function* () {
      const sql = yield* ownSql

      const listDocuments = (query?: Query) => Effect.flatMap(appOf(query), (app) => selectJobs(sql, app, query))

      return JobQueue.of({
        ...(yield* makeEnqueueMethods),
        ...(yield* makeControlMethods),
        ...(yield* makeBulkMethods),
        ...(yield* makeWorkflowMethods),
        get: (jobs, id, options) =>
          Effect.flatMap(selectJob(sql, id, options), (job) => Effect.fromResult(typed(jobs, job))),
        getDocument: (id, options) => selectJob(sql, id, options),
        list: (jobs, query) =>
          Effect.map(listDocuments(query), ({ items, next }) => ({
            items: items.map((job) => typed(jobs, job)),
            next
          })),
        listDocuments,
        listAllDocuments: (query) => (query?.app === undefined ? selectJobs(sql, null, query) : listDocuments(query)),
        logs: (id, options) => selectLogs(sql, id, options),
        // Without a timeout it cannot fail with `JobUnfinished`, which one function's type cannot say.
        awaitResult: ((id, options) => awaitResult(sql, id, options)) as JobQueue["Service"]["awaitResult"]
      })
    })
  ).pipe(Layer.provide([Enqueuer.layer, Hints.layer, Idempotency.layer]))
}
