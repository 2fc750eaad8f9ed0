/** The services that promises have. */
import type { Named } from "../internal/offer.ts"
import { type AppMethods, apps } from "./apps.ts"
import { type CanaryMethods, canaries } from "./canaries.ts"
import { type ConfigMethods, configs } from "./configs.ts"
import { type ConsumerMethods, consumers } from "./consumers.ts"
import { type EventMethods, events } from "./events.ts"
import { type JobMethods, jobs } from "./jobs.ts"
import { type QueueMethods, queues } from "./queues.ts"
import { type RefMethods, refs } from "./refs.ts"
import { type RolloutMethods, rollouts } from "./rollouts.ts"
import { type ScheduleMethods, schedules } from "./schedules.ts"
import { type WorkerMethods, workers } from "./workers.ts"

/** Each service, under its name. */
export const offers = {
  apps,
  canaries,
  configs,
  consumers,
  events,
  jobs,
  queues,
  refs,
  rollouts,
  schedules,
  workers
}

/** Pinwork's services. Each method gives a promise, or an async iterable. */
export interface Services {
  readonly apps: AppMethods
  readonly canaries: CanaryMethods
  readonly configs: ConfigMethods
  readonly consumers: ConsumerMethods
  readonly events: EventMethods
  readonly jobs: JobMethods
  readonly queues: QueueMethods
  readonly refs: RefMethods
  readonly rollouts: RolloutMethods
  readonly schedules: ScheduleMethods
  readonly workers: WorkerMethods
}

/** The services inside your transaction. They have no method that waits, streams or commits by itself. */
export type ServicesWithin = {
  readonly [Name in keyof Services]: Pick<
    Services[Name],
    Named<(typeof offers)[Name]["ways"], "anywhere"> & keyof Services[Name]
  >
}
