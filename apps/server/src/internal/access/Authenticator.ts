import { type Access, Problem } from "@pinwork/api"
import * as Cache from "effect/Cache"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { HttpServerRequest } from "effect/http/HttpServerRequest"
import * as Layer from "effect/Layer"
import * as RcMap from "effect/RcMap"
import * as Redacted from "effect/Redacted"
import { refuse } from "../refusal.ts"
import * as Secret from "./secret.ts"
import { type Grant, Tokens } from "./Tokens.ts"

/** Why a caller cannot be identified. */
export type Rejection = Problem.Of<"unauthenticated" | "unavailable" | "internal">

const anyone = Effect.succeed<Access.Identity>({ id: null, role: "admin", app: null })
const admin: Grant = { identity: { id: "admin", role: "admin", app: null }, remainingMs: null }

const unauthenticated = new Problem("unauthenticated", {
  detail: "Send a token that is neither revoked nor expired, as Authorization: Bearer <token>"
})

const authorizationOf = ({ headers }: HttpServerRequest): string => headers["authorization"] ?? ""

/** How long another process may go on honouring a revoked token. */
const staleMs = 2000

/** Tells who holds a bearer token. With no admin token set, every caller is an admin. */
export class Authenticator extends Context.Service<
  Authenticator,
  {
    /** Who sent the request being handled. */
    readonly identify: Effect.Effect<Access.Identity, Rejection, HttpServerRequest>
    /** Fails once that request's token no longer works. Requests that wait with the same token share the checking. */
    readonly revoked: Effect.Effect<never, Rejection, HttpServerRequest>
    /** Drops what is remembered, so that a token just removed stops working here at once. */
    readonly forget: Effect.Effect<void>
  }
>()("pinwork/server/Authenticator") {
  static layer(adminToken: Redacted.Redacted | undefined): Layer.Layer<Authenticator, never, Tokens> {
    return Layer.effect(Authenticator, adminToken === undefined ? Effect.succeed(open) : make(adminToken))
  }
}

const open = Authenticator.of({ identify: anyone, revoked: Effect.never, forget: Effect.void })

const make = Effect.fnUntraced(function* (adminToken: Redacted.Redacted) {
  const tokens = yield* Tokens
  const adminDigest = Secret.digest(Redacted.value(adminToken))

  const lookUp = Effect.fnUntraced(function* (authorization: string): Effect.fn.Return<Grant, Rejection> {
    const token = /^bearer +(.*)$/i.exec(authorization)?.[1] ?? ""
    const digest = Secret.digest(token)
    if (digest === adminDigest) return admin
    const grant = Secret.isWellFormed(token) ? yield* Effect.catch(tokens.find(digest), refuse) : undefined
    return grant ?? (yield* unauthenticated)
  })

  // Refusals are not kept, so made-up tokens cannot push real ones out.
  const grants = yield* Cache.makeWith(lookUp, {
    capacity: 100_000,
    timeToLive: (exit) => (Exit.isSuccess(exit) ? Math.min(staleMs, exit.value.remainingMs ?? staleMs) : 0)
  })

  const watches = yield* RcMap.make({
    lookup: (authorization: string) =>
      Cache.get(grants, authorization).pipe(Effect.delay("1 second"), Effect.forever, Effect.forkScoped)
  })

  return Authenticator.of({
    identify: HttpServerRequest.use((request) =>
      Effect.mapEager(Cache.get(grants, authorizationOf(request)), ({ identity }) => identity)
    ),
    revoked: HttpServerRequest.use((request) =>
      Effect.scoped(Effect.flatMap(RcMap.get(watches, authorizationOf(request)), Fiber.join))
    ),
    forget: Cache.invalidateAll(grants)
  })
})
