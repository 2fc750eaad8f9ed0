import { defineConfig } from "vitest/config"
import suite from "../../vitest.config.ts"

/** What these test is the same on every version of Postgres. */
const sameEverywhere = [
  "{packages/domain,packages/files,apps/bench,apps/dashboard,apps/faults}/**",
  "**/{types,exports,workspace,OpenApi,Telemetry,Lock,cron,cron.meaning}.test.ts"
]

// The suite again on the system's Postgres, and the set-ups that need its other programs or PgBouncer.
export default defineConfig({
  ...suite,
  test: {
    ...suite.test,
    include: [...suite.test.include, "test/setups/*.test.ts"],
    exclude: ["**/node_modules/**", ...sameEverywhere],
    globalSetup: "test/setups/server.ts",
    testTimeout: 180_000
  }
})
