/** The types of `Variant`, apart from its constructors so that the code behind those can use them too. */
import type * as JsonSchema from "effect/JsonSchema"
import type * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type * as Types from "effect/Types"
import type { Issue } from "../Issue.ts"
import type { Defaults } from "./Defaults.ts"

/** A value, or the issues with it. Their paths are relative to the document's `data`. */
export type Outcome<A> = Result.Result<A, ReadonlyArray<Issue>>

/** How one stored version is read and written, whichever schema language describes it. */
export interface StoredShape {
  /** The Effect Schema behind this shape, when there is one. */
  readonly schema?: Schema.Codec<unknown, unknown>
  decode(data: Schema.Json): Outcome<unknown>
  /** A caller's unknown field is a mistake to refuse; one that an upgrade's spread left behind is dropped. */
  encode(value: unknown, excess: "refuse" | "drop"): Outcome<Schema.Json>
  /** A self-contained JSON Schema for `data`. */
  jsonSchema(): JsonSchema.JsonSchema
}

/** One stored version, with the ways from and back to the version before. Both work on decoded values and may throw. */
export interface Version extends StoredShape {
  upgrade?(previous: unknown): unknown
  downgrade?(value: unknown): unknown
}

/** The way from the newest stored version to the domain type, and back. */
export interface Mapping<Stored, Domain> {
  decode(stored: Stored): Domain
  encode(domain: Domain): Stored
}

/** Any variant, as code that works on every kind sees it. A variant is also a sum of one. */
export interface Any {
  /** The domain type. It exists for the compiler only. */
  readonly Type: { readonly _tag: string }
  readonly kind: string
  /** Version 1 comes first. */
  readonly versions: ReadonlyArray<Version>
  readonly latest: number
  /** The version that new values are stored in; the latest, unless a rolling deploy holds it back. */
  readonly writeVersion: number
  readonly writeRules: ReadonlyArray<(newest: unknown) => Outcome<unknown>>
  readonly mapping: Mapping<unknown, object> | undefined
  readonly defaults: Defaults
  readonly variants: ReadonlyArray<Any>
}

/** A domain value: the fields of `A`, tagged with their kind. */
export type Tagged<Kind extends string, A> = A extends { readonly _tag: Kind }
  ? A
  : Types.Simplify<{ readonly _tag: Kind } & A>

/** One named shape: numbered stored versions, of which `Stored` is the newest, and a domain type. */
export interface Variant<Kind extends string, Stored, Domain = Stored> extends Any {
  readonly Type: Extract<Tagged<Kind, Domain>, { readonly _tag: Kind }>
  readonly kind: Kind
  readonly variants: readonly [Variant<Kind, Stored, Domain>]
  /** Names a domain type apart from the stored one, so that refactoring it changes no stored byte. */
  withDomain<D extends object>(mapping: Mapping<Stored, D>): Variant<Kind, Stored, D>
  /** Adds a rule for new writes only, written like a Schema filter. It judges the upgraded value. */
  withWriteRule(rule: (value: Stored) => Schema.FilterOutput): Variant<Kind, Stored, Domain>
  /** Goes on writing an older version until every reader is new. Each later version needs a downgrade. */
  withWriteVersion(version: number): Variant<Kind, Stored, Domain>
  /** Sets what jobs of this kind get when their request does not say. */
  withDefaults(defaults: Defaults): Variant<Kind, Stored, Domain>
}

/** A variant that can still gain versions. Rules and mappings are about the newest, so they come after the last. */
export interface Versioned<Kind extends string, Stored> extends Variant<Kind, Stored> {
  /** Adds a stored version, with the upgrade to it and, for producers that must lag behind, the way back. */
  next<const F extends Fields>(
    fields: F,
    upgrade: (previous: Stored) => NoInfer<TypeOf<F>>,
    downgrade?: (value: NoInfer<TypeOf<F>>) => Stored
  ): Versioned<Kind, TypeOf<F>>
}

type Field = Schema.ConstraintCodec<unknown, unknown>

/** A version's fields; or a whole schema, when a rule spans several of them. */
export type Fields = { readonly [name: string]: Field } | Schema.Codec<object, unknown>

/** The decoded value of a version with these fields. */
export type TypeOf<F extends Fields> =
  F extends Schema.Codec<infer A, unknown> ? A : F extends Schema.Struct.Fields ? Schema.Struct.Type<F> : never
