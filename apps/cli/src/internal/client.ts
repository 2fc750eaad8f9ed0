import { Client, Problem } from "@pinwork/api"
import { Issue } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as FetchHttpClient from "effect/http/FetchHttpClient"
import { isHttpClientError } from "effect/http/HttpClientError"
import * as Predicate from "effect/Predicate"
import type * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import { CommandError } from "./CommandError.ts"

/** The server that a command calls. */
export interface Server {
  readonly url: URL
  readonly token: Redacted.Redacted | undefined
}

/** The typed client. */
export type Api = Client["Service"]

/** `fetch` says only that it failed. The reason is at the bottom of its causes. */
const rootCause = (error: unknown): string => {
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : Predicate.isError(error) && error.cause
  if (inner) return rootCause(inner)
  return Predicate.isError(error) ? error.message.trim() : String(error)
}

const explain = (error: unknown, { url, token }: Server): CommandError | undefined => {
  if (Problem.is(error)) {
    if (error.code === "unauthenticated" && token === undefined) {
      return new CommandError({ message: "The server needs a token: give --token, or set PINWORK_TOKEN" })
    }
    // The detail already quotes the first few issues.
    const details = error.issues !== undefined && error.issues.length > 1 ? error.issues.map(Issue.format) : []
    return new CommandError({ message: error.detail, details })
  }
  if (isHttpClientError(error) && error.reason._tag === "TransportError") {
    return new CommandError({
      message: `Cannot reach ${url.href}: ${rootCause(error.reason)}. Start pinwork serve, or give --url`
    })
  }
  if (isHttpClientError(error) || Schema.isSchemaError(error)) {
    const status = isHttpClientError(error) && error.response ? ` with status ${error.response.status}` : ""
    return new CommandError({ message: `${url.href} answered${status}, but not as Pinwork does. Check --url` })
  }
  return undefined
}

/** Runs an effect with a client of the server that the flags name. */
export const withClient = <A, E, R>(
  server: Server,
  use: (api: Api) => Effect.Effect<A, E, R>
): Effect.Effect<A, E | CommandError, R> =>
  Client.make(server).pipe(
    Effect.provide(FetchHttpClient.layer),
    Effect.flatMap(use),
    Effect.mapError((error) => explain(error, server) ?? error)
  )
