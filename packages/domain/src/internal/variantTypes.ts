/** The types of `Variant`, apart from its constructors so that the code behind those can use them too. */
import type * as JsonSchema from "effect/JsonSchema"
import type * as Result from "effect/Result"
import type * as Schema from "effect/Schema"
import type * as Types from "effect/Types"
import type { Issue } from "../Issue.ts"
import type { Defaults } from "./Defaults.ts"
import type { StandardSchema } from "./standard/StandardSchema.ts"

/** A value, or the issues with it. Their paths are relative to the document's `data`. */
export type Outcome<A> = Result.Result<A, ReadonlyArray<Issue>>

/** How one stored version is read and written, whichever schema language describes it. */
export interface StoredShape {
  /** The Effect Schema behind this shape, when there is one. */
  readonly schema?: Schema.Codec<unknown, unknown>
  /** The Standard Schema behind this shape, when there is one. `encode` then takes its input. */
  readonly standard?: StandardSchema
  decode(data: Schema.Json): Outcome<unknown>
  /** A caller's unknown field is a mistake to refuse; one that an upgrade's spread left behind is dropped. */
  encode(value: unknown, excess: "refuse" | "drop"): Outcome<Schema.Json>
  /** A self-contained JSON Schema for `data`. */
  jsonSchema(): JsonSchema.JsonSchema
}

/** One stored version, with the ways from and back to the version before. Both work on decoded values and may throw. */
export interface Version extends StoredShape {
  upgrade?(previous: unknown, stored?: unknown): unknown
  downgrade?(value: unknown, stored?: unknown): unknown
}

/** The way from the newest stored version to the domain type, and back. */
export interface Mapping<Stored, Domain, Written = Stored> {
  decode(stored: Stored): Domain
  encode(domain: Domain): Written
}

/** Any variant, as code that works on every kind sees it. A variant is also a sum of one. */
export interface Any {
  /** The domain type. It exists for the compiler only. */
  readonly Type: { readonly _tag: string }
  /** What writers give. It too exists for the compiler only. */
  readonly Input: { readonly _tag: string }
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

/** What a write rule answers: `true` or nothing, or else what is wrong, as text or as `{ path, issue }`. */
export type RuleAnswer = Schema.FilterOutput | ReadonlyArray<string>

type Or<Written, Otherwise> = [Written] extends [never] ? Otherwise : Written

/**
 * One named shape: numbered stored versions, of which `Stored` is the newest as it is read, and a domain type. `Written` is
 * what writers give in place of the domain type: the input of a Standard Schema, and otherwise `never`.
 */
export interface Variant<Kind extends string, Stored, Domain = Stored, Written = never> extends Any {
  readonly Type: Extract<Tagged<Kind, Domain>, { readonly _tag: Kind }>
  readonly Input: Extract<Tagged<Kind, Or<Written, Domain>>, { readonly _tag: Kind }>
  readonly kind: Kind
  readonly variants: readonly [Variant<Kind, Stored, Domain, Written>]
  /** Names a domain type apart from the stored one, so that refactoring it changes no stored byte. */
  withDomain<D extends object>(mapping: Mapping<Stored, D, Or<Written, Stored>>): Variant<Kind, Stored, D>
  /** Adds a rule for new writes only. It judges the upgraded value. */
  withWriteRule(rule: (value: Stored) => RuleAnswer): Variant<Kind, Stored, Domain, Written>
  /** Goes on writing an older version until every reader is new. Each later version needs a downgrade. */
  withWriteVersion(version: number): Variant<Kind, Stored, Domain, Written>
  /** Sets what jobs of this kind get when their request does not say. */
  withDefaults(defaults: Defaults): Variant<Kind, Stored, Domain, Written>
}

/** A variant that can still gain versions. Rules and mappings are about the newest, so they come after the last. */
export interface Versioned<Kind extends string, Stored, Written = never> extends Variant<
  Kind,
  Stored,
  Stored,
  Written
> {
  /**
   * Adds a stored version, with the upgrade to it and, for producers that must lag behind, the way back. Each takes what
   * a reader gets and returns what a writer gives. From a Standard Schema it is also given the data as stored.
   */
  next<const F extends Fields>(
    fields: F,
    upgrade: (previous: Stored, stored: Written) => NoInfer<Or<InputOf<F>, TypeOf<F>>>,
    downgrade?: (value: NoInfer<TypeOf<F>>, stored: NoInfer<InputOf<F>>) => Or<Written, Stored>
  ): Versioned<Kind, TypeOf<F>, InputOf<F>>
}

// With a member of its own, so that a compile error shows this name and not Effect's.
interface Field extends Schema.ConstraintCodec<unknown, unknown> {
  readonly Type: unknown
}

/** A version's fields: a Standard Schema of an object, an Effect Schema for each field, or one for all of them. */
export type Fields = { readonly [name: string]: Field } | Schema.Codec<object, unknown> | StandardSchema

// Zod types an object without fields as one whose every field is `never`, which would leave no room for `_tag`.
type Taggable<A> = unknown extends A ? Record<string, unknown> : [A] extends [Record<string, never>] ? NoFields<A> : A
type NoFields<A> = string extends keyof A ? Record<never, never> : A

/** The decoded value of a version with these fields. */
export type TypeOf<F extends Fields> =
  F extends Schema.Codec<infer A, unknown>
    ? A
    : F extends StandardSchema
      ? Taggable<NonNullable<F["~standard"]["types"]>["output"]>
      : F extends Schema.Struct.Fields
        ? Schema.Struct.Type<F>
        : never

/** The input of a Standard Schema. Other fields have none, since their decoded value is also what is written. */
export type InputOf<F extends Fields> =
  F extends Schema.Codec<unknown, unknown>
    ? never
    : F extends StandardSchema
      ? Taggable<NonNullable<F["~standard"]["types"]>["input"]>
      : never
