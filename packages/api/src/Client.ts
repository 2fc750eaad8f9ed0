import type { Job, Lease, Timestamp } from "@pinwork/domain"
import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import * as FetchHttpClient from "effect/http/FetchHttpClient"
import * as HttpClient from "effect/http/HttpClient"
import * as HttpClientRequest from "effect/http/HttpClientRequest"
import * as HttpApiClient from "effect/http-api/HttpApiClient"
import * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import { Api } from "./Api.ts"

/** Where the server is, and the token to show it. */
export interface ClientOptions {
  readonly url: string | URL
  readonly token?: string | Redacted.Redacted | undefined
}

type Generated = HttpApiClient.ForApi<typeof Api>

/** The form with a payload, of a method whose route has an `addedBody`. */
type WithBody<Method extends (request: never) => Effect.Effect<unknown, unknown>, Payload, A> = (
  request: Pick<Parameters<Method>[0], "params"> & { readonly payload: Payload }
) => Effect.Effect<A, Effect.Error<ReturnType<Method>>>

interface AddedBodies {
  readonly jobs: { readonly retry: WithBody<Generated["jobs"]["retry"], Job.Retry, Job.Job> }
  readonly leases: {
    readonly heartbeat: WithBody<Generated["leases"]["heartbeat"], Lease.Report, { readonly expiresAt: Timestamp }>
  }
}

/** The typed client: one method for each route, which fails with the `Problem`s that the route declares. */
export class Client extends Context.Service<Client, Generated & AddedBodies>()("pinwork/api/Client") {
  /** A client on the `HttpClient` of your choice. */
  static make({ url, token }: ClientOptions): Effect.Effect<Client["Service"], never, HttpClient.HttpClient> {
    return HttpApiClient.make(Api, {
      baseUrl: url,
      transformClient: token === undefined ? undefined : HttpClient.mapRequest(HttpClientRequest.bearerToken(token))
    })
  }

  /** A client on the global `fetch`. */
  static layer(options: ClientOptions): Layer.Layer<Client> {
    return Layer.effect(Client, Client.make(options)).pipe(Layer.provide(FetchHttpClient.layer))
  }
}
