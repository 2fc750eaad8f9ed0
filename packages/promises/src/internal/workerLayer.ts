import type { PgClient } from "@effect/sql-pg/PgClient"
import type { Sum } from "@pinwork/domain"
import { Worker } from "@pinwork/queue"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import type { SqlClient } from "effect/sql/SqlClient"
import { Attempt } from "./Attempt.ts"
import { runningJob } from "./runningJob.ts"

/** `Worker.layer` for `async` handlers. They may be methods of `handlers`, which is then their `this`. */
export const workerLayer = (
  jobs: Sum.Any,
  handlers: Readonly<Record<string, unknown>>,
  options: Worker.Options<Sum.Any | undefined>
): Layer.Layer<never, never, SqlClient | PgClient> => {
  const handlerOf = (kind: string) => {
    const handler = handlers[kind]
    if (!Predicate.isFunction(handler)) throw new TypeError(`The worker has no handler for ${kind}`)
    return (payload: unknown, job: Worker.RunningJob<unknown>) =>
      Effect.withFiber((fiber) => {
        const attempt = new Attempt(fiber.context)
        return attempt.run(() => handler.call(handlers, payload, runningJob(job, attempt)))
      })
  }
  const each: Record<string, ReturnType<typeof handlerOf>> = Object.fromEntries(
    jobs.variants.map(({ kind }) => [kind, handlerOf(kind)])
  )
  return Worker.layer(jobs, each, options)
}
