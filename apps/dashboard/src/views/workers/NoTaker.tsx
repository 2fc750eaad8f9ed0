import type { Job } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import type { ReactNode } from "react"
import { useRead } from "../../data/calls.ts"
import { useHere } from "../../data/Place.ts"
import type { Api } from "../../data/Session.ts"
import { Notice } from "../../ui/Notice.tsx"

const whyNot = Effect.fnUntraced(function* (api: Api, { id, app, queue, payload, config }: Job.Job) {
  const any = (filter: { readonly job: Job.JobId } | { readonly queue: string }) =>
    Effect.map(api.workers.list({ query: { app, limit: 1, ...filter } }), ({ items }) => items.length > 0)
  if (yield* any({ job: id })) return null
  if (!(yield* any({ queue }))) return `None works the queue ${queue}.`
  const needs = `${payload.kind} at version ${payload.version}${config === null ? "" : " together with its pinned config"}`
  return `None of those that work the queue ${queue} knows ${needs}.`
})

const Reason = ({ job }: { readonly job: Job.Job }): ReactNode => {
  const here = useHere()
  const { data: reason } = useRead(["takers", job.app, job.id], (api) => whyNot(api, job), { forgets: true })
  return (
    typeof reason === "string" && (
      <Notice tone="info">
        <p>
          <strong>No live worker can take this job.</strong> {reason} <a href={here.to(["workers"])}>See the workers</a>
        </p>
      </Notice>
    )
  )
}

/** Says so if a job was due at `now` and no live worker can take it. */
export const NoTaker = ({ job, now }: { readonly job: Job.Job; readonly now: number }): ReactNode =>
  job.state === "pending" && job.runAt.epochMilliseconds <= now && <Reason job={job} />
