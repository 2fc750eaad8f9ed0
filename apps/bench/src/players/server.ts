/** The player that answers HTTP requests, with one server at a time. */
import { randomUUID } from "node:crypto"
import { once } from "node:events"
import { createServer } from "node:http"
import type { Endpoint, Resource } from "./client.ts"
import { portOf } from "./portOf.ts"

let close = async (): Promise<unknown> => undefined

/** Starts Pinwork's server with access control on, and gives its admin token. */
export const servePinwork = async (url: string): Promise<Endpoint> => {
  const token = randomUUID()
  const server = await (await import("./pinworkServer.ts")).start(url, token)
  close = server.close
  return { port: server.port, token }
}

/** Starts a bare `node:http` server that gives a resource's headers and body to every request, and gives its port. */
export const serveBare = async ({ head, body }: Resource): Promise<number> => {
  const bytes = Buffer.from(body)
  const headers = [...head.matchAll(/\r\n([^:]+): (.*)/g)].flatMap((header) => header.slice(1))
  const server = createServer((_, response) => response.writeHead(200, headers).end(bytes))
  close = () => once(server.close(), "close")
  return portOf(server)
}

/** Stops the server. */
export const stop = async (): Promise<void> => void (await close())

/** The microseconds of CPU that this process has spent. */
export const cpuMicros = (): number => process.cpuUsage().user + process.cpuUsage().system
