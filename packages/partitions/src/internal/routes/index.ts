/** Every routed service. */
import * as Layer from "effect/Layer"
import { applications } from "./applications.ts"
import { consumers, eventLog } from "./events.ts"
import { leases } from "./leases.ts"
import { jobQueue, rollouts, schedules } from "./jobs.ts"
import { queues } from "./queues.ts"
import { workers } from "./workers.ts"
import { canaries, configStore, idempotency, manifests, refs } from "./store.ts"

/** Their layers. */
export const services = Layer.mergeAll(
  applications,
  canaries,
  configStore,
  consumers,
  eventLog,
  idempotency,
  jobQueue,
  leases,
  manifests,
  queues,
  refs,
  rollouts,
  schedules,
  workers
)
