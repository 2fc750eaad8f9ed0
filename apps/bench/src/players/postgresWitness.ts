import { readFileSync } from "node:fs"
import pg from "pg"
import type { Driver, Witness } from "../queues/Driver.ts"

/** Only Linux tells, and only of a Postgres on this machine. */
const cpuMicrosOf = (pid: number): number => {
  try {
    const read = (file: string) => readFileSync(`/proc/${pid}/${file}`, "utf8")
    return read("comm").startsWith("postgres") ? Number.parseInt(read("schedstat")) / 1000 : 0
  } catch {
    return 0
  }
}

/** Watches a queue through a plain connection. */
export const postgresWitness = async (url: string, { sql, table }: Driver): Promise<Witness> => {
  const client = new pg.Client(url)
  await client.connect()
  const count = async (query: string) => Number((await client.query<{ count: string }>(query)).rows[0]?.count)
  return {
    unfinished: () => count(sql.unfinished),
    completed: async () => (sql.completed === undefined ? undefined : count(sql.completed)),
    isSettled: async () => (await client.query(sql.unsettled)).rowCount === 0,
    sizes: async () => ({
      tableBytes: await count(`SELECT pg_total_relation_size('${table}') AS count`),
      databaseBytes: await count("SELECT pg_database_size(current_database()) AS count")
    }),
    async cpuMicros() {
      const { rows } = await client.query<{ pid: number }>(`
        SELECT pid FROM pg_stat_activity
        WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`)
      return rows.reduce((sum, { pid }) => sum + cpuMicrosOf(pid), 0)
    },
    close: () => client.end()
  }
}
