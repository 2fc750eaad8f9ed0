import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import type * as Types from "effect/Types"
import * as Document from "./Document.ts"
import { InvalidDocument, UnknownKind, UnknownVersion } from "./DocumentError.ts"
import * as Convert from "./internal/convert.ts"
import type { Reading } from "./internal/Reading.ts"
import * as Issue from "./Issue.ts"
import type * as Variant from "./Variant.ts"

/** A closed set of variants. Its domain type is their union, tagged by `_tag`. */
export interface Sum<V extends Variant.Any> {
  readonly variants: ReadonlyArray<V>
}

/** Any sum. A variant is one too. */
export type Any = Sum<Variant.Any>

/** The variants of a sum, as a union. */
export type Member<S extends Any> = S["variants"][number]

/** The domain type of a sum. */
export type Type<S extends Any> = Member<S>["Type"]

/** The kinds of a sum. */
export type Kind<S extends Any> = Member<S>["kind"]

// `Omit` would forget the named fields of a type that also allows others.
type OptionalTag<A extends Variant.Any["Type"]> = A extends unknown
  ? Types.Simplify<{ [K in keyof A as Exclude<K, "_tag">]: A[K] } & { readonly _tag?: A["_tag"] }>
  : never

/** What can be written as a sum: its domain type, or a Standard Schema's input. A lone variant needs no `_tag`. */
export type Input<S extends Any> = S extends Variant.Any ? OptionalTag<S["Input"]> : Member<S>["Input"]

/** Why a document is not one of a sum. */
export type Mismatch = InvalidDocument | UnknownKind | UnknownVersion

/** Closes a set of variants, or joins sums. Throws if two have the same kind. */
export const make = <const Parts extends ReadonlyArray<Any>>(...parts: Parts): Sum<Member<Parts[number]>> => {
  const variants = [...new Set(parts.flatMap((part) => part.variants))]
  const twin = variants.find(({ kind }, index) => variants.findIndex((other) => other.kind === kind) !== index)
  if (twin !== undefined) throw new TypeError(`Two variants of one sum have the kind ${JSON.stringify(twin.kind)}`)
  return { variants }
}

/** The variant of a kind. */
export const variant = <S extends Any>(sum: S, kind: string): Result.Result<Member<S>, UnknownKind> => {
  const found = sum.variants.find((member) => member.kind === kind)
  return found === undefined
    ? Result.fail(new UnknownKind({ kind, known: sum.variants.map((member) => member.kind) }))
    : Result.succeed(found)
}

const variantAt = (sum: Any, kind: string, version: number | undefined): Result.Result<Variant.Any, Mismatch> =>
  Result.flatMap(variant(sum, kind), (found) =>
    version === undefined || found.versions[version - 1] !== undefined
      ? Result.succeed(found)
      : Result.fail(new UnknownVersion({ kind, version, latest: found.latest }))
  )

const inDocument = <A>(outcome: Variant.Outcome<A>): Result.Result<A, InvalidDocument> =>
  Result.mapError(outcome, (issues) => new InvalidDocument({ issues: Issue.prefix(issues, "/data") }))

const readAs = (member: Variant.Any, document: Document.Document, version: number): Variant.Outcome<Reading> =>
  Result.flatMap(Convert.read(member, document.version, document.data), (stored) =>
    Convert.upgrade(member, stored, version)
  )

/** Reads a stored document as a domain value, upgraded. Write rules do not apply, and nothing is ever thrown. */
export const decode = <S extends Any>(sum: S, document: Document.Document): Result.Result<Type<S>, Mismatch> =>
  Result.flatMap(variantAt(sum, document.kind, document.version), (member) =>
    inDocument(Result.flatMap(readAs(member, document, member.latest), (newest) => Convert.toDomain(member, newest)))
  )

/** Judges a new write: it must decode, and its upgraded value must pass the write rules. Its data is left as it is. */
export const validate = (sum: Any, input: Document.Input): Result.Result<Document.Document, Mismatch> => {
  const document = Document.normalize(input)
  return Result.flatMap(variantAt(sum, document.kind, document.version), (member) =>
    readAs(member, document, member.latest).pipe(
      Result.flatMap((newest) => Convert.admit(member, newest)),
      Result.flatMap((newest) => Convert.toDomain(member, newest)),
      Result.map(() => document),
      inDocument
    )
  )
}

/** Writes a domain value as a document, write rules applied. An older `version` is refused if it would lose anything. */
export const encode = <S extends Any>(
  sum: S,
  value: Input<S>,
  options?: { readonly version?: number | undefined }
): Result.Result<Document.Document, Mismatch> => {
  if (!Predicate.isObject(value)) return inDocument(Result.fail([{ path: "", message: "Expected an object" }]))
  const kind = value._tag ?? (sum.variants.length === 1 ? sum.variants[0]?.kind : undefined)
  return Result.flatMap(variantAt(sum, String(kind), options?.version), (member) =>
    Convert.fromDomain(member, value).pipe(
      Result.flatMap((newest) => Convert.admit(member, newest)),
      Result.flatMap((newest) => Convert.downgrade(member, newest, options?.version ?? member.writeVersion)),
      Result.map(({ version, data }) => ({ kind: member.kind, version, data })),
      inDocument
    )
  )
}

/** Rewrites a stored document in a later version, by default the newest. One that is there already is only checked. */
export const upgrade = (
  sum: Any,
  document: Document.Document,
  toVersion?: number
): Result.Result<Document.Document, Mismatch> =>
  Result.flatMap(
    variantAt(sum, document.kind, document.version),
    (member): Result.Result<Document.Document, Mismatch> => {
      const { kind } = member
      const target = Math.min(toVersion ?? member.latest, member.latest)
      if (document.version > target)
        return Result.fail(new UnknownVersion({ kind, version: document.version, latest: target }))
      return inDocument(Result.map(readAs(member, document, target), ({ version, data }) => ({ kind, version, data })))
    }
  )
