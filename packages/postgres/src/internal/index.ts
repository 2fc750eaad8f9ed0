/** What the other packages share, and the published package does not export. */
export * as Batcher from "./Batcher.ts"
export * as Connector from "./connection/Connector.ts"
export * as Foreign from "./foreign/Foreign.ts"
export { Hints } from "./Hints.ts"
export { buildIndex } from "./migrations/buildIndex.ts"
export { ownSql, ownSqlOf } from "./ownSql.ts"
export { inRealTime } from "./realTime.ts"
export * as SchemaName from "./schemaName.ts"
