import type * as Schema from "effect/Schema"
import { declare, declareFields } from "./internal/declare.ts"
import type { Fields, InputOf, TypeOf, Variant, Version, Versioned } from "./internal/variantTypes.ts"

export { Defaults } from "./internal/Defaults.ts"
export type { StandardSchema } from "./internal/standard/StandardSchema.ts"
export type * from "./internal/variantTypes.ts"

/** Declares a variant and its version 1. Throws if the kind or a field has a name that cannot work, or if the schema is asynchronous. */
export const make = <const Kind extends string, const F extends Fields = Record<never, never>>(
  kind: Kind,
  fields?: F
): Versioned<Kind, TypeOf<F>, InputOf<F>> => declare(kind, [declareFields(kind, fields ?? {})])

/** Declares a variant whose versions are described in another schema language. Its domain value is `{ _tag, data }`. */
export const fromVersions = <const Kind extends string>(
  kind: Kind,
  versions: ReadonlyArray<Version>
): Variant<Kind, Schema.Json, { readonly data: Schema.Json }> =>
  declare<Kind, Schema.Json>(kind, versions).withDomain({ decode: (data) => ({ data }), encode: ({ data }) => data })
