import { Applications } from "@pinwork/store"
import { anywhere, type Methods, offer } from "../internal/offer.ts"

/** How `Applications` is offered. */
export const apps = offer(Applications, { ensure: anywhere, get: anywhere, list: anywhere, remove: anywhere })

/** The tenants. Each owns its configs, refs and jobs, and shares none. */
export interface AppMethods extends Methods<typeof apps> {}
