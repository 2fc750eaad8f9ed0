/** What stands behind the promises. Nothing else in this package builds a service. */
import { Consumers, EventLog } from "@pinwork/events"
import { Canaries, JobQueue, Queues, Rollouts, Schedules, Workers } from "@pinwork/queue"
import { Applications, ConfigStore, Refs } from "@pinwork/store"
import * as Layer from "effect/Layer"

/** Every service that is offered. None of them polls until it is asked to wait for something. */
export const services = Layer.mergeAll(
  Applications.layer,
  Canaries.layer,
  ConfigStore.layer,
  Consumers.layer,
  EventLog.layer,
  JobQueue.layer,
  Queues.layer,
  Refs.layer,
  Rollouts.layer,
  Schedules.layer,
  Workers.layer
)
