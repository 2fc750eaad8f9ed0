/** What the server needs to route a service of its own, and the published package does not export. */
export { inTurn } from "./merging/inTurn.ts"
export { type Partition, Router } from "./Router.ts"
export { routed } from "./routed.ts"
