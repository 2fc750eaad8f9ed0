/** Does the plan's writes, and notes what each was told. */
import { Config, Job, Manifest, Rollout, Workflow } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { randomUUID } from "node:crypto"
import type { AskedJob, Journal } from "../Evidence.ts"
import type { Task } from "../plan.ts"
import type { Http, Refused } from "./Http.ts"

const Batch = Schema.Struct({ items: Schema.Array(Job.Receipt) })
const RolledOut = Schema.Struct({ ...Rollout.Rollout.fields, jobs: Schema.Tuple([Job.JobId]) })

const requestFor = ({ n, kind, orderKey }: AskedJob) => ({ payload: { kind, data: { n } }, orderKey })
const release = (build: number) => ({ kind: "Release", data: { build } })

/** Does one task. A keyed write is repeated until it is answered; one without a key is sent once. */
export const perform = (http: Http, journal: Journal, task: Task): Effect.Effect<void, Refused> => {
  const { app } = task
  const post = <A>(route: string, body: unknown, answer: Schema.Codec<A, unknown>) =>
    ({ method: "POST", path: `/v1/apps/${app}/${route}`, body, answer }) as const
  const keyed = <A>(route: string, body: unknown, answer: Schema.Codec<A, unknown>) =>
    http.call({ ...post(route, body, answer), idempotencyKey: randomUUID() })
  const sent = (job: AskedJob, id: string | undefined) => void journal.jobs.push({ ...job, app, id })

  // The collector allows no grace, so a config may be gone before it is used. Then the write must say so.
  const withStored = <A>(build: number, use: (address: string) => Effect.Effect<A, Refused>) =>
    http.call(post("configs", release(build), Config.Receipt)).pipe(
      Effect.flatMap(({ address }) => use(address)),
      Effect.retry({ while: ({ code }) => code === "not-found" || code === "configs-missing", times: 20 })
    )

  switch (task._tag) {
    case "Batch":
      return Effect.map(keyed("jobs/batch", { items: task.jobs.map(requestFor) }, Batch), ({ items }) =>
        task.jobs.forEach((job, index) => sent(job, items[index]?.id ?? "missing from the answer"))
      )
    case "Single":
      return http.once(post("jobs", requestFor(task.job), Job.Job)).pipe(
        Effect.catchTag("Unanswered", () => Effect.undefined),
        Effect.map((job) => sent(task.job, job?.id))
      )
    case "Pinned":
      return withStored(task.build, (config) => keyed("jobs", { ...requestFor(task.job), config }, Job.Job)).pipe(
        Effect.map(({ id }) => sent(task.job, id))
      )
    case "Rollout": {
      const body = { document: release(task.build), jobs: [requestFor(task.job)] }
      return Effect.map(keyed(`refs/${task.ref}/rollouts`, body, RolledOut), ({ ref, number, address, jobs }) => {
        journal.rollouts.push({ app, ref, number, address, build: task.build })
        sent(task.job, jobs[0])
      })
    }
    case "Flow":
      return Effect.gen(function* () {
        const { parts, job, pauseMs } = task
        const after = (yield* keyed("jobs/batch", { items: parts.map(requestFor) }, Batch)).items.map(({ id }) => id)
        parts.forEach((part, index) => sent(part, after[index]))
        yield* Effect.sleep(pauseMs)
        const onDependencyFailure = parts.some(({ kind }) => kind === "Doomed") ? "run" : "wait"
        const { id } = yield* keyed("jobs", { ...requestFor(job), after, onDependencyFailure }, Job.Job)
        journal.jobs.push({ ...job, app, id, after })
        yield* Effect.sleep(pauseMs)
        yield* http.call(post(`jobs/${id}/signals/go`, { data: job.n }, Workflow.SignalReceipt))
      })
    case "Push":
      return withStored(task.build, (address) =>
        keyed("manifests/commit", { refs: { [task.ref]: address } }, Manifest.Receipt)
      ).pipe(
        Effect.map(({ rollouts }) => {
          if (rollouts.length !== 1) journal.surprises.push(`A push of one new config made ${rollouts.length} rollouts`)
          for (const { ref, number, address } of rollouts)
            journal.rollouts.push({ app, ref, number, address, build: task.build })
        })
      )
  }
}
