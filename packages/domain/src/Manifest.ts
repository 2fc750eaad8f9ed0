import type * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { Address } from "./Address.ts"
import * as Limits from "./Limits.ts"
import { Name } from "./Name.ts"
import * as Nulls from "./Nulls.ts"
import { Expect, Message, Rollout } from "./Rollout.ts"

const isName = Schema.is(Name)

// A record keyed by `Name` would pass over a bad key, and a check on the record would wait until every value is good.
const badNames = Schema.Record(
  Schema.String.check(Schema.makeFilter((key) => !isName(key))),
  Schema.Never.annotate({ message: 'Expected a ref\'s name: 1 to 128 letters, digits, "_", "." and "-"' })
)

const byRef = <A, I>(
  value: Schema.Codec<A, I>
): Schema.Codec<Record.ReadonlyRecord<string, A>, Record.ReadonlyRecord<string, I>> =>
  Schema.StructWithRest(Schema.Struct({}), [Schema.Record(Schema.String, value), badNames]).check(
    Schema.isMaxProperties(Limits.manifestRefs, { expected: `at most ${Limits.manifestRefs} refs` })
  )

/** Where each ref should point. Refs that it does not name are left alone. */
export const PlanRequest = Schema.Struct({ refs: byRef(Address) }).annotate({ identifier: "Manifest" })
export type PlanRequest = typeof PlanRequest.Type

/** The configs that are not stored yet, in buckets that each fit one batch upload, and the refs that would move. */
export const Plan = Schema.Struct({
  buckets: Schema.Array(Schema.Array(Address)),
  changed: Schema.Array(Name)
}).annotate({ identifier: "ManifestPlan" })
export type Plan = typeof Plan.Type

/** A manifest to commit. `expect` may also name refs that the manifest leaves alone. */
export const CommitRequest = Schema.Struct({
  ...PlanRequest.fields,
  expect: Schema.optionalKey(Nulls.refused(byRef(Expect))),
  message: Schema.optionalKey(Message)
}).annotate({ identifier: "ManifestCommit" })
export type CommitRequest = typeof CommitRequest.Type

/** The rollouts of the refs that moved, by name. */
export const Receipt = Schema.Struct({ rollouts: Schema.Array(Rollout) }).annotate({ identifier: "ManifestReceipt" })
export type Receipt = typeof Receipt.Type
