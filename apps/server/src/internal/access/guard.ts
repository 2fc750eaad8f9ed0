import { Access, Problem } from "@pinwork/api"
import { Actor } from "@pinwork/events"
import { Leases } from "@pinwork/queue"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as HttpRouter from "effect/http/HttpRouter"
import { ParsedSearchParams } from "effect/http/HttpServerRequest"
import * as Layer from "effect/Layer"
import { Load } from "../Load.ts"
import { Authenticator } from "./Authenticator.ts"
import { otherApp, requireOwnLeases } from "./held.ts"

const needs: Record<Access.Permission, string> = {
  any: "a token",
  read: "the role read, write or admin",
  monitor: "the role read, write or admin, in a token that is not held to an application",
  write: "the role write or admin",
  lease: "the role worker or admin",
  admin: "the role admin"
}

/** Why a caller may not go on. Nothing is looked up, so it cannot tell whether another application exists. */
export const objection = (
  caller: Access.Identity,
  permission: Access.Permission,
  app: unknown
): Problem<"forbidden"> | undefined => {
  if (!Access.allows(caller, permission))
    return new Problem("forbidden", { detail: `This route needs ${needs[permission]}` })
  const strays = caller.app !== null && app !== undefined && app !== caller.app
  return strays ? otherApp(caller) : undefined
}

/** Narrows the query of a route that spans applications to the caller's own, if it is held to one. */
export const scoped = <Query extends { readonly app?: string | undefined }>(
  query: Query
): Effect.Effect<Query, never, Access.Caller> =>
  Access.Caller.useSync(({ app }) => (app === null ? query : { ...query, app }))

/** Lets a request through to its handler: by its token, then its role and application, then the server's load. */
export const layer: Layer.Layer<Access.Guard, never, Authenticator | Leases | Load> = Layer.effect(
  Access.Guard,
  Effect.gen(function* () {
    const { identify } = yield* Authenticator
    const { requests } = yield* Load
    const leases = yield* Leases

    return Effect.fnUntraced(function* (handler, { endpoint }) {
      const caller = yield* identify
      const { app = (yield* ParsedSearchParams)["app"], lease } = yield* HttpRouter.params
      const refusal = objection(caller, Context.get(endpoint.annotations, Access.Requires), app)
      if (refusal !== undefined) return yield* refusal
      return yield* requests
        .during(lease === undefined ? handler : Effect.andThen(requireOwnLeases(leases, caller, [lease]), handler))
        .pipe(Effect.provideService(Access.Caller, caller), Effect.provideService(Actor, caller.id))
    })
  })
)
