import { Name, Token } from "@pinwork/domain"
import * as Context from "effect/Context"
import * as HttpApiMiddleware from "effect/http-api/HttpApiMiddleware"
import * as Schema from "effect/Schema"
import { anywhere } from "./internal/problems.ts"

/** What a route asks of its caller. To `monitor` is to read figures that span every application. */
export type Permission = "any" | "read" | "monitor" | "write" | "lease" | "admin"

const granted: Record<Token.Role, ReadonlyArray<Permission>> = {
  read: ["any", "read", "monitor"],
  write: ["any", "read", "monitor", "write"],
  worker: ["any", "lease"],
  admin: ["any", "read", "monitor", "write", "lease", "admin"]
}

/** Whether a caller may use the routes that ask for a permission, within its own application if it is held to one. */
export const allows = ({ role, app }: Identity, permission: Permission): boolean =>
  granted[role].includes(permission) && (permission !== "monitor" || app === null)

/** The annotation that holds a route's permission. A route that forgets to say is closed to all but an admin. */
export const Requires: Context.Reference<Permission> = Context.Reference<Permission>("pinwork/api/Requires", {
  defaultValue: () => "admin"
})

/** Who is calling. `id` is a token's id, "admin" for the admin token, and null on a server that asks for no token. */
export const Identity = Schema.Struct({
  id: Schema.NullOr(Schema.String),
  role: Token.Role,
  app: Schema.NullOr(Name),
  queues: Schema.optionalKey(Token.Queues)
}).annotate({ identifier: "Identity" })
export type Identity = typeof Identity.Type

/** The identity behind the request being handled. */
export class Caller extends Context.Service<Caller, Identity>()("pinwork/api/Caller") {}

/**
 * Admits a request by its bearer token and its route's permission. It reads the header itself: `HttpApi`'s own
 * security schemes would slow every request, only to hand the token over.
 */
export class Guard extends HttpApiMiddleware.Service<Guard, { provides: Caller }>()("pinwork/api/Guard", {
  error: anywhere
}) {}
