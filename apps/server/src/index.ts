export * as HealthServer from "./HealthServer.ts"
export * as Server from "./Server.ts"
export * as Telemetry from "./Telemetry.ts"
