/** What the router of partitions needs, and the published package does not export. */
export { idleMs } from "./claim/claim.ts"
export { Spread } from "./Spread.ts"
export { queueTopic } from "./topics.ts"
export { withSightings } from "./workers/sightings.ts"
