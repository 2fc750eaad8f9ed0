/** The player that puts a database at a distance. */
import { connect, createServer } from "node:net"
import { now } from "./load.ts"
import { portOf } from "./portOf.ts"

const held: Array<{ readonly due: number; readonly pass: () => void }> = []
const never = new Int32Array(new SharedArrayBuffer(4))

// Timers count whole milliseconds, so the last fraction of a wait is slept.
const release = (): void => {
  for (let next = held[0]; next !== undefined; next = held[0]) {
    const left = next.due - now()
    if (left >= 1) return void setTimeout(release, left - 1)
    if (left > 0) Atomics.wait(never, 0, 0, left)
    held.shift()?.pass()
  }
}

/** Listens on loopback, and gives the port. What it is sent reaches the database `delayMs` later, and answers at once. */
export const open = (databaseUrl: string, delayMs: number): Promise<number> => {
  const { hostname: host, port } = new URL(databaseUrl)
  const hold = (pass: () => void) => void (held.push({ due: now() + delayMs, pass }) === 1 && setTimeout(release))
  return portOf(
    createServer({ noDelay: true }, (client) => {
      const database = connect({ host, port: Number(port || 5432), noDelay: true })
      database.on("error", () => client.destroy()).pipe(client)
      client
        .on("data", (chunk) => hold(() => database.write(chunk)))
        .on("error", () => database.destroy())
        .on("close", () => hold(() => database.end()))
    })
  )
}
