/** Opens a port, and closes it in good order. */
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import * as Duration from "effect/Duration"
import { reveal } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import { HttpServer, serveEffect } from "effect/http/HttpServer"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"
import type { HttpServerResponse } from "effect/http/HttpServerResponse"
import * as Predicate from "effect/Predicate"
import type * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import { isLoopback } from "./access/loopback.ts"
import * as Listener from "./listener.ts"
import { Shutdown } from "./Shutdown.ts"

/** Where to listen, and to whom. */
export interface Port {
  readonly host: string
  /** 0 takes any free port; read it from `HttpServer.address`. */
  readonly port: number
  /** With it, `/metrics` and every `/v1` route ask for a token. Without it, `host` must be a loopback address. */
  readonly adminToken?: Redacted.Redacted | undefined
  /** How long a client may take to send a request. Default 60 seconds. */
  readonly requestTimeout?: Duration.Input | undefined
  /** How long requests in flight get to finish once the server is released. Default 10 seconds. */
  readonly shutdownTimeout?: Duration.Input | undefined
}

/** The server cannot listen where it was asked to. */
export class ListenError extends Schema.TaggedError<ListenError>()("ListenError", {
  host: Schema.String,
  port: Schema.Number,
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot listen on ${this.host.includes(":") ? `[${this.host}]` : this.host}:${this.port}: ${this.reason}`
  }
}

const reasons: Partial<Record<string, string>> = {
  EADDRINUSE: "the port is taken. Stop what is using it, or choose another port",
  EACCES: "permission denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "there is no such host"
}

const explain = (cause: unknown): string =>
  (Predicate.hasProperty(cause, "code") ? reasons[String(cause.code)] : undefined) ?? String(cause)

const objection = ({ host, adminToken }: Port): string | undefined => {
  if (adminToken === undefined) {
    return isLoopback(host)
      ? undefined
      : "other machines could reach it. Set PINWORK_ADMIN_TOKEN, or listen on 127.0.0.1"
  }
  return /^[!-~]+$/.test(reveal(adminToken))
    ? undefined
    : "the admin token must be printable ASCII with no spaces, so that it fits in a header"
}

/** Listens until the scope closes. It takes the finished `answer`, so that no request comes before its route. */
export const listen = Effect.fnUntraced(function* <R>(
  options: Port,
  answer: Effect.Effect<HttpServerResponse, never, R | HttpServerRequest>
) {
  const { host, port, requestTimeout = "60 seconds", shutdownTimeout = "10 seconds" } = options
  const reason = objection(options)
  if (reason !== undefined) return yield* new ListenError({ host, port, reason })

  const server = Listener.make(Duration.toMillis(requestTimeout))
  const listening = yield* NodeHttpServer.make(() => server, {
    host,
    port,
    // After a restart, every stream and poll reconnects at once. Node would queue only 511 of them.
    backlog: 4096,
    gracefulShutdownTimeout: shutdownTimeout
  }).pipe(Effect.mapError(({ cause }) => new ListenError({ host, port, reason: explain(cause) })))
  yield* Effect.provideService(serveEffect(answer), HttpServer, listening)
  // Not sooner: Effect answers 503 while it has no routes, but takes any other listener for them.
  server.prependListener("request", Listener.readLaterTraceparent)
  yield* Shutdown.onRelease(server)
  return listening
})
