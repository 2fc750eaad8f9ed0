import { createPostgresBackend, Queue, Worker } from "bullmq"
import { clientOf } from "./bullmq.ts"
import type { Driver } from "./Driver.ts"

/** BullMQ on its backend for Postgres. */
export const driver: Driver = {
  table: "bullmq.job",
  sql: {
    unfinished: "SELECT count(*) FROM bullmq.job WHERE state <> 'completed'",
    completed: "SELECT count(*) FROM bullmq.job WHERE state = 'completed'",
    unsettled: "SELECT FROM bullmq.job WHERE queue = 'noop' AND state = 'active' LIMIT 1"
  },

  connect(connectionString, { concurrency = 1, connections = 10 }) {
    const connection = { connectionString, max: connections, migrate: true }
    return clientOf(
      new Queue("noop", { connection }, createPostgresBackend),
      (process) => new Worker("noop", process, { connection, concurrency }, createPostgresBackend)
    )
  }
}
