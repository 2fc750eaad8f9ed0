/** The Node server under the routes: its timeouts, its answers to broken HTTP, and how it closes. */
import { Problem } from "@pinwork/api"
import * as Http from "node:http"
import type { Duplex } from "node:stream"

const brokenHttp = (code: unknown): Problem => {
  switch (code) {
    case "ERR_HTTP_REQUEST_TIMEOUT":
      return new Problem("request-timeout", { detail: "The request took too long to arrive. Send it again" })
    case "HPE_HEADER_OVERFLOW":
      return new Problem("too-large", { detail: `The URL and headers may be at most ${Http.maxHeaderSize} bytes` })
    default:
      return new Problem("invalid-request", { detail: "The request is not valid HTTP/1.1" })
  }
}

// Node's own answer has no body. It has no response object to offer here, so the bytes are written by hand.
const onClientError = (error: NodeJS.ErrnoException, socket: Duplex): void => {
  if (!socket.writable || error.code === "ECONNRESET") return void socket.destroy()
  const problem = brokenHttp(error.code).toJSON()
  const body = JSON.stringify(problem)
  const head = [
    `HTTP/1.1 ${problem.status} ${problem.title}`,
    "Content-Type: application/problem+json",
    `Content-Length: ${Buffer.byteLength(body)}`,
    "Connection: close"
  ]
  socket.end(`${head.join("\r\n")}\r\n\r\n${body}`, () => socket.destroy())
}

// W3C Trace Context has a later version read as far as version 00 goes. Effect would start a new trace.
const laterTraceparent = /^(?!00|ff)[0-9a-f]{2}(-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2})(?:-.*)?$/

/** Rewrites a `traceparent` of a later version as one of version 00. */
export const readLaterTraceparent = ({ headers }: Http.IncomingMessage): void => {
  const { traceparent } = headers
  if (typeof traceparent === "string") headers["traceparent"] = traceparent.replace(laterTraceparent, "00$1")
}

/** A server that gives a client `requestTimeoutMs` to send its request. */
export const make = (requestTimeoutMs: number): Http.Server => {
  const server = Http.createServer({
    requestTimeout: requestTimeoutMs,
    headersTimeout: Math.min(requestTimeoutMs, 10_000),
    connectionsCheckingInterval: Math.min(requestTimeoutMs, 1000),
    // Longer than the minute after which proxies drop an idle connection, so that they never reuse a closed one.
    keepAliveTimeout: 75_000
  })
  // Drops a client that has stopped reading. It outlasts the longest poll, during which nothing is sent.
  server.timeout = 90_000
  return server.on("clientError", onClientError)
}
