export { TestDatabase } from "@pinwork/postgres/testing"
export { TestPinwork } from "./TestPinwork.ts"
export * as TestQueue from "./TestQueue.ts"
