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

/** The queues that a worker's token is held to. */
export const Queues = Schema.Array(Name).check(
  Schema.isBetweenLength(1, 100, { expected: "from 1 to 100 queues. Leave it out to allow every queue" })
)

/** An access token, without its secret. `app` and `queues` are what it is held to, if anything. */
export const Token = Schema.Struct({
  id: TokenId,
  role: Role,
  app: Schema.NullOr(Name),
  queues: Schema.optionalKey(Queues),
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
  queues: Schema.optionalKey(Nulls.refused(Queues)),
  name: Schema.optionalKey(text(256)),
  expiresAt: Schema.optionalKey(Nulls.refused(TimestampInput))
})
  .check(
    Schema.makeFilter(
      ({ role, app }) =>
        app === undefined ||
        role !== "admin" || { path: ["app"], issue: 'An "admin" token cannot be held to one application' }
    ),
    Schema.makeFilter(
      ({ role, queues }) =>
        queues === undefined ||
        role === "worker" || { path: ["queues"], issue: 'Only a "worker" token can be held to queues' }
    )
  )
  .annotate({ identifier: "TokenRequest" })
export type Request = typeof Request.Type
