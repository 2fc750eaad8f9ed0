import type { PgClient } from "@effect/sql-pg/PgClient"
import { type Catalog, InvalidRequest, Job, type RefMoved, Rollout, Sum } from "@pinwork/domain"
import { ownSql } from "@pinwork/postgres/internal"
import { Idempotency, type PutError, Refs, type RolloutOptions } from "@pinwork/store"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { SqlClient } from "effect/sql/SqlClient"
import { appOf } from "./internal/application.ts"
import { Enqueuer } from "./internal/enqueue/Enqueuer.ts"
import type { WriteOptions } from "./internal/enqueue/methods.ts"
import * as Requests from "./internal/enqueue/requests.ts"
import type { EnqueueError } from "./JobQueue.ts"

const Receipt = Schema.Struct({ ...Rollout.Rollout.fields, jobs: Schema.Array(Job.JobId) })

/** A rollout, with the ids of its jobs in order. */
export type RolloutReceipt = typeof Receipt.Type

/** A rollout's options, with the jobs that are pinned to its config. */
export interface CreateOptions<Jobs extends Sum.Any> extends RolloutOptions, WriteOptions {
  readonly jobs?: ReadonlyArray<Omit<Requests.TypedRequest<Jobs>, "config" | "onDuplicate">>
}

type Sums<Configs extends Sum.Any = Sum.Any, Jobs extends Sum.Any = Sum.Any> = Pick<
  Catalog.Catalog<Configs, Jobs>,
  "configs" | "jobs"
>
type RolledOut = Effect.Effect<RolloutReceipt, EnqueueError | PutError | RefMoved>

/** A rollout's jobs get its config. A keyed one replaces its twin, since keeping that would leave the old config pinned. */
const pinnedTo = (ref: string, { after, key }: Job.Options) =>
  after !== undefined && key === undefined ? { config: ref } : ({ config: ref, onDuplicate: "replace" } as const)

/** Stores a config, moves a ref to it and enqueues the jobs that are pinned to it, all or none. */
export class Rollouts extends Context.Service<
  Rollouts,
  {
    /** Rolls out a domain value. */
    create<Configs extends Sum.Any, Jobs extends Sum.Any>(
      catalog: Sums<Configs, Jobs>,
      ref: string,
      config: NoInfer<Sum.Input<Configs>>,
      options?: CreateOptions<NoInfer<Jobs>>
    ): RolledOut
    /** Rolls out a document, a stored address, or the config of an earlier rollout. */
    createRequest(
      catalog: Sums,
      ref: string,
      request: Rollout.Request & { readonly jobs?: ReadonlyArray<Job.Request> },
      options?: WriteOptions
    ): RolledOut
  }
>()("pinwork/queue/Rollouts") {
  static readonly layer: Layer.Layer<Rollouts, never, SqlClient | PgClient> = Layer.effect(
    Rollouts,
    Effect.gen(function* () {
      const sql = yield* ownSql
      const refs = yield* Refs
      const enqueuer = yield* Enqueuer
      const idempotency = yield* Idempotency

      const write = Effect.fn("Rollouts.create")(function* (
        asked: unknown,
        move: Effect.Effect<Rollout.Rollout, Effect.Error<RolledOut>>,
        jobs: Result.Result<ReadonlyArray<Requests.Prepared>, Requests.Refusal>,
        options: WriteOptions | undefined
      ) {
        const app = yield* appOf(options)
        const both = Effect.gen(function* () {
          // The ref stays locked until the commit, so for these jobs it can only mean this rollout's config.
          const rollout = yield* move
          const enqueued = yield* enqueuer.many(app, yield* Effect.fromResult(jobs))
          return { ...rollout, jobs: enqueued.map(({ id }) => id) }
        })
        return yield* idempotency.once(
          { app, operation: "rollout", key: options?.idempotencyKey, request: asked, answer: Receipt },
          sql.withTransaction(both)
        )
      })

      return Rollouts.of({
        create: Effect.fnUntraced(function* <Configs extends Sum.Any, Jobs extends Sum.Any>(
          { configs, jobs }: Sums<Configs, Jobs>,
          ref: string,
          config: Sum.Input<Configs>,
          options?: CreateOptions<Jobs>
        ) {
          const document = yield* Effect.fromResult(Sum.encode(configs, config))
          const prepared = yield* Requests.all(options?.jobs ?? [], "/jobs", (job) =>
            Requests.fromValue(jobs, { ...job, ...pinnedTo(ref, job) })
          )
          const asked = [
            ref,
            document,
            options?.expect,
            options?.message,
            Result.getOrNull(prepared)?.map(Requests.asked)
          ]
          return yield* write(asked, refs.rollout(configs, ref, config, options), prepared, options)
        }),
        createRequest: Effect.fnUntraced(function* ({ configs, jobs }, ref, request, options) {
          const prepared = yield* Requests.all(request.jobs ?? [], "/jobs", (job) =>
            job.config === undefined
              ? Requests.fromDocument(jobs, { ...job, ...pinnedTo(ref, job) })
              : Result.fail(
                  InvalidRequest.at("/config", "A rollout's jobs are pinned to its config, so leave this out")
                )
          )
          return yield* write([ref, request], refs.rolloutRequest(configs, ref, request, options), prepared, options)
        })
      })
    })
  ).pipe(Layer.provide([Refs.layer, Enqueuer.layer, Idempotency.layer]))
}
