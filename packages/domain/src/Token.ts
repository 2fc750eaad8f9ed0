import * as Schema from "effect/Schema"
import { int8, text } from "./internal/scalars.ts"
import { Name } from "./Name.ts"
import * as Nulls from "./Nulls.ts"
import { Timestamp, TimestampInput } from "./Timestamp.ts"

/** A token's id, which names it in lists and events and is no secret. */
export const TokenId = int8("a token id, which is a whole number in a string").pipe(Schema.brand("TokenId"))
export type TokenId = typeof TokenId.Type

/** What a token may do. */
export const Role = Schema.Literals(["read", "write", "worker", "admin"])
export type Role = typeof Role.Type

/** An access token, without its secret. `app` is the one application that it is held to, if any. */
export const Token = Schema.Struct({
  id: TokenId,
  role: Role,
  app: Schema.NullOr(Name),
  name: Schema.NullOr(Schema.String),
  createdAt: Timestamp,
  expiresAt: Schema.NullOr(Timestamp)
}).annotate({ identifier: "Token" })
export type Token = typeof Token.Type

/** A token just made, with the secret that is shown this once. */
export const Issued = Schema.Struct({ ...Token.fields, token: Schema.String }).annotate({ identifier: "IssuedToken" })
export type Issued = typeof Issued.Type

/** The token to make. */
export const Request = Schema.Struct({
  role: Role,
  app: Schema.optionalKey(Nulls.refused(Name)),
  name: Schema.optionalKey(text(256)),
  expiresAt: Schema.optionalKey(Nulls.refused(TimestampInput))
})
  .check(
    Schema.makeFilter(
      ({ role, app }) =>
        app === undefined ||
        role === "read" ||
        role === "write" || { path: ["app"], issue: 'Only a "read" or "write" token can be held to one application' }
    )
  )
  .annotate({ identifier: "TokenRequest" })
export type Request = typeof Request.Type
