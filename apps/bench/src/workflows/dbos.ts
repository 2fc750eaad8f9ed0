import { DBOS } from "@dbos-inc/dbos-sdk"
import type { Body, Engine } from "./Engine.ts"

let current: Body = () => Promise.reject(new Error("Not connected"))

// A workflow is registered once in a process, before the first launch.
const workflow = DBOS.registerWorkflow((n: number) => current(n, (name, work) => DBOS.runStep(work, { name })), {
  name: "flow"
})

/** DBOS, with each workflow called directly. That is its quickest way: through a queue it also polls. */
export const engine: Engine = {
  sql: {
    completed: "SELECT count(*) FROM dbos.workflow_status WHERE status = 'SUCCESS'",
    steps: "SELECT count(*) FROM dbos.operation_outputs"
  },

  async connect(url, { connections }, body) {
    current = body
    DBOS.setConfig({ name: "bench", systemDatabaseUrl: url, systemDatabasePoolSize: connections, logLevel: "error" })
    await DBOS.launch()
    return { run: (n) => workflow(n), close: () => DBOS.shutdown() }
  }
}
