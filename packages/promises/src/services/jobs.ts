import type { Job, Page, Sum } from "@pinwork/domain"
import type { RowDecodeError } from "@pinwork/postgres"
import { type JobQuery, JobQueue, type WriteOptions } from "@pinwork/queue"
import type { InApp } from "@pinwork/store"
import { anywhere, type Methods, offer, outside } from "../internal/offer.ts"
import type { Plain, Tried } from "../Plain.ts"

/** How `JobQueue` is offered. */
export const jobs = offer(JobQueue, {
  enqueue: { ...anywhere, value: 1 },
  enqueueMany: anywhere,
  enqueueDocument: anywhere,
  enqueueDocuments: anywhere,
  get: anywhere,
  getDocument: anywhere,
  list: anywhere,
  listDocuments: anywhere,
  listAllDocuments: anywhere,
  logs: anywhere,
  awaitResult: outside,
  cancel: anywhere,
  retry: anywhere,
  signal: { ...anywhere, value: 2 },
  steps: anywhere,
  dependencies: anywhere,
  graph: anywhere,
  run: anywhere,
  cancelMany: anywhere,
  deleteMany: anywhere,
  retryMany: anywhere
})

/** How to run a job. What is left out comes from its variant's defaults. */
export interface JobOptions extends Plain<Job.Options> {
  /** Writes the payload in an older version, for workers that are not new yet. */
  readonly version?: number | undefined
}

/** How to run a job, where, and under which idempotency key. */
export interface EnqueueOptions extends JobOptions, WriteOptions {}

/** A payload, and how to run it. */
export interface JobRequest<Payload> extends JobOptions {
  readonly payload: Payload
}

/** A job, with its payload decoded and upgraded. */
export interface JobOf<Payload> extends Omit<Plain<Job.Job>, "payload"> {
  readonly payload: Payload
}

/** Enqueues, reads and controls jobs. */
export interface JobMethods extends Methods<typeof jobs, "enqueue" | "enqueueMany" | "get" | "list"> {
  /** Enqueues a job, and resolves once it is written. Concurrent calls share a statement. */
  enqueue<Jobs extends Sum.Any>(
    jobs: Jobs,
    payload: NoInfer<Sum.Input<Jobs>>,
    options?: EnqueueOptions
  ): Promise<Plain<Job.Receipt>>
  /** Enqueues any number of jobs, all or none. The receipts are in order. */
  enqueueMany<Jobs extends Sum.Any>(
    jobs: Jobs,
    requests: ReadonlyArray<JobRequest<NoInfer<Sum.Input<Jobs>>>>,
    options?: WriteOptions
  ): Promise<ReadonlyArray<Plain<Job.Receipt>>>
  /** A job with its payload decoded and upgraded. */
  get<Jobs extends Sum.Any>(jobs: Jobs, id: string, options?: InApp): Promise<JobOf<Sum.Type<Jobs>>>
  /** A page of jobs, newest first. One that does not decode does not fail the page. */
  list<Jobs extends Sum.Any>(
    jobs: Jobs,
    query?: Plain<JobQuery>
  ): Promise<Page.Page<Tried<JobOf<Sum.Type<Jobs>>, RowDecodeError>>>
}
