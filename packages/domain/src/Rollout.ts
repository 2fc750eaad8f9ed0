import * as Schema from "effect/Schema"
import { Address } from "./Address.ts"
import { ConfigDocument, Input } from "./Config.ts"
import { int, maxInt4, text } from "./internal/scalars.ts"
import { Name } from "./Name.ts"
import * as Nulls from "./Nulls.ts"
import { Timestamp } from "./Timestamp.ts"

/** A rollout's place in the history of its ref, counting from 1. */
export const RolloutNumber = int(1, maxInt4)

/** The rollout number that a caller believes is current; 0 means that the ref must not exist. */
export const Expect = Nulls.refused(int(0, maxInt4))

/** Why a rollout was made, in its author's words. */
export const Message = text(8192)

/** One numbered move of a ref to an address. */
export const Rollout = Schema.Struct({
  ref: Name,
  number: RolloutNumber,
  address: Address,
  message: Schema.NullOr(Schema.String),
  createdAt: Timestamp
}).annotate({ identifier: "Rollout" })
export type Rollout = typeof Rollout.Type

/** A ref's newest rollout, with the document that it points to. */
export const Head = Schema.Struct({ ...Rollout.fields, document: ConfigDocument }).annotate({ identifier: "Head" })
export type Head = typeof Head.Type

/** What every rollout may carry. */
export const Options = Schema.Struct({ expect: Schema.optional(Expect), message: Schema.optional(Message) })
export type Options = typeof Options.Type

/** A rollout of exactly one of these: a new document, a stored address, or the config of an earlier rollout. */
export const Request = Schema.Struct({
  document: Schema.optionalKey(Input),
  address: Schema.optionalKey(Address),
  rollout: Schema.optionalKey(RolloutNumber),
  expect: Schema.optionalKey(Expect),
  message: Schema.optionalKey(Message)
})
export type Request = typeof Request.Type
