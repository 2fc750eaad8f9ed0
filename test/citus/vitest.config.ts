import partitions from "../../packages/partitions/test/http.config.ts"

const include = [...partitions.test.include, "packages/partitions/test/*.test.ts", "test/citus/*.test.ts"]

// One test stops a node, so they take turns.
export default { ...partitions, test: { ...partitions.test, include, maxWorkers: 1, hookTimeout: 180_000 } }
