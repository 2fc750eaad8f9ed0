/** What the command and the test helpers share with this package, and the published package does not export. */
export { loggerLayer } from "./database.ts"
export { workerOfExport } from "./exported.ts"
export { open, makeClient } from "./open.ts"
export { workerLayer } from "./workerLayer.ts"
