import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { text } from "./internal/scalars.ts"
import { Request as JobRequest } from "./Job.ts"
import { Name } from "./Name.ts"
import { Timestamp } from "./Timestamp.ts"

/** The job that each tick enqueues: a job request without `runAt` or dependencies. A ref in `config` is resolved at each tick. */
export const Template = Schema.Struct(
  Struct.omit(JobRequest.fields, ["runAt", "after", "onDependencyFailure"])
).annotate({ identifier: "JobTemplate" })
export type Template = typeof Template.Type

/** When to enqueue what. `timeZone` is an IANA name, and UTC when left out. */
export const Request = Schema.Struct({
  cron: text(256),
  timeZone: Schema.optionalKey(text(256)),
  job: Template
}).annotate({ identifier: "ScheduleRequest" })
export type Request = typeof Request.Type

/** A stored schedule. `lastError` says why its last tick enqueued nothing, and is null if it did. */
export const JobSchedule = Schema.Struct({
  name: Name,
  app: Name,
  cron: Schema.String,
  timeZone: Schema.String,
  job: Template,
  nextRunAt: Timestamp,
  lastRunAt: Schema.NullOr(Timestamp),
  lastError: Schema.NullOr(Schema.String),
  createdAt: Timestamp,
  updatedAt: Timestamp
}).annotate({ identifier: "Schedule" })
export type JobSchedule = typeof JobSchedule.Type
