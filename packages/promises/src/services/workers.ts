import { Workers } from "@pinwork/queue"
import { anywhere, type Methods, offer } from "../internal/offer.ts"

/** How `Workers` is offered. */
export const workers = offer(Workers, { list: anywhere, get: anywhere })

/** Who is working jobs, in any process and in any language. */
export interface WorkerMethods extends Methods<typeof workers> {}
