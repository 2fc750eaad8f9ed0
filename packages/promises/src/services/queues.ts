import { Queues } from "@pinwork/queue"
import { anywhere, type Methods, offer } from "../internal/offer.ts"

/** How `Queues` is offered. */
export const queues = offer(Queues, { list: anywhere, configure: anywhere })

/** The settings and statistics of queues. A queue exists once it has a job or a setting. */
export interface QueueMethods extends Methods<typeof queues> {}
