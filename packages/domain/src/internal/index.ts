/** What the other packages share, and the published package does not export. */
export { describeError, framesOf } from "./describeError.ts"
export { diff } from "./diff.ts"
export { FaultBudget } from "./FaultBudget.ts"
export { seeksEveryFault } from "./faultSearch.ts"
export * as Footprint from "./Footprint.ts"
export { Json } from "./Json.ts"
export * as Pace from "./Pace.ts"
export { withSuccesses } from "./withSuccesses.ts"
