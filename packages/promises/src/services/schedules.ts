import type { JobSchedule, Sum } from "@pinwork/domain"
import { type SavedSchedule, Schedules } from "@pinwork/queue"
import type { InApp } from "@pinwork/store"
import { anywhere, type Methods, offer } from "../internal/offer.ts"
import type { Plain } from "../Plain.ts"
import type { JobRequest } from "./jobs.ts"

/** How `Schedules` is offered. */
export const schedules = offer(Schedules, {
  put: anywhere,
  putRequest: anywhere,
  get: anywhere,
  list: anywhere,
  remove: anywhere
})

/** When to enqueue what. */
export interface ScheduleOf<Payload> extends Omit<JobSchedule.Request, "job"> {
  readonly job: Omit<JobRequest<Payload>, "runAt">
}

/** Jobs that are enqueued by the clock: once per tick however many processes run, and once after any downtime. */
export interface ScheduleMethods extends Methods<typeof schedules, "put"> {
  /** Creates or replaces a schedule. Saving the same one again changes nothing. */
  put<Jobs extends Sum.Any>(
    jobs: Jobs,
    name: string,
    schedule: ScheduleOf<NoInfer<Sum.Input<Jobs>>>,
    options?: InApp
  ): Promise<Plain<SavedSchedule>>
}
