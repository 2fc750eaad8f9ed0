import * as Schema from "effect/Schema"
import * as SchemaAST from "effect/SchemaAST"
import { Defaults } from "./Defaults.ts"
import { faultOfSchema } from "./otherCopy.ts"
import { fromFilter, noFields, schemaShape } from "./schemaShape.ts"
import { standardShape } from "./standard/standardShape.ts"
import { asynchronous, isAsynchronous, isStandard } from "./standard/validate.ts"
import type * as Variant from "./variantTypes.ts"

type State = Pick<Variant.Any, "kind" | "versions" | "writeVersion" | "writeRules" | "mapping" | "defaults">

// Workers name what they know as `Kind@2`, so a kind cannot end that way itself.
const validKind = /^(?!.*@\d+$)[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]{1,128}$/u

// A faulty declaration is a bug in the program, so it throws as the module loads instead of failing each use.
const refuse = (kind: string, reason: string): never => {
  throw new TypeError(`Variant ${JSON.stringify(kind)}: ${reason}`)
}

/** The stored shape of a version's fields. */
export const declareFields = (kind: string, fields: Variant.Fields): Variant.StoredShape => {
  if (!Schema.isSchema(fields)) {
    if (isStandard(fields)) return isAsynchronous(fields) ? refuse(kind, asynchronous) : standardShape(fields)
    if (Object.values(fields).some((field) => isStandard(field) && !Schema.isSchema(field)))
      refuse(kind, "give one schema for all its fields, such as z.object({ … })")
  }
  const [fault] = (Schema.isSchema(fields) ? [fields] : Object.values(fields)).flatMap(
    (one) => faultOfSchema(one) ?? []
  )
  if (fault !== undefined) refuse(kind, fault)
  // `Fields` admits only schemas that need no services, which a Struct of unknown keys cannot show the compiler.
  const schema = (Schema.isSchema(fields) ? fields : Schema.Struct(fields)) as Schema.Codec<unknown, unknown>
  const ast = SchemaAST.toType(schema.ast)
  if (!SchemaAST.isObjects(ast)) return schemaShape(schema)
  if (ast.propertySignatures.some(({ name }) => name === "_tag"))
    refuse(kind, "`_tag` holds the kind, so no field can have that name")
  return schemaShape(ast.propertySignatures.length + ast.indexSignatures.length === 0 ? noFields : schema)
}

const build = (state: State): unknown => {
  const { kind, versions } = state
  const variant = {
    ...state,
    latest: versions.length,
    next: (
      fields: Variant.Fields,
      upgrade: (previous: unknown) => unknown,
      downgrade?: (value: unknown) => unknown
    ) => {
      if (state.mapping !== undefined || state.writeRules.length > 0 || state.writeVersion < versions.length) {
        refuse(kind, "declare every version before its domain type, write rules and write version")
      }
      if (typeof upgrade !== "function") refuse(kind, `version ${versions.length + 1} needs an upgrade`)
      const version = { ...declareFields(kind, fields), upgrade, ...(downgrade && { downgrade }) }
      return build({ ...state, versions: [...versions, version], writeVersion: versions.length + 1 })
    },
    withDomain: (mapping: Variant.Mapping<unknown, object>) => build({ ...state, mapping }),
    withWriteRule: (rule: (value: never) => Schema.FilterOutput) =>
      build({ ...state, writeRules: [...state.writeRules, fromFilter(rule)] }),
    withWriteVersion: (writeVersion: number) => {
      if (versions[writeVersion - 1] === undefined) refuse(kind, `there is no version ${writeVersion} to write`)
      const gap = versions.findIndex((version, index) => index >= writeVersion && version.downgrade === undefined)
      if (gap >= 0) refuse(kind, `to write version ${writeVersion}, give version ${gap + 1} a downgrade`)
      return build({ ...state, writeVersion })
    },
    withDefaults: (defaults: Defaults) => {
      const checked = Schema.decodeResult(Defaults)(defaults, { onExcessProperty: "error" })
      if (checked._tag === "Failure") refuse(kind, `invalid defaults: ${checked.failure.message.replace(/\s+/g, " ")}`)
      return build({ ...state, defaults: { ...state.defaults, ...defaults } })
    }
  }
  // Not enumerable, so that printing or comparing a variant meets no cycle.
  return Object.defineProperty(variant, "variants", { value: [variant] })
}

/** A variant with these versions and nothing else set. */
export const declare = <Kind extends string, Stored, Written = never>(
  kind: Kind,
  versions: ReadonlyArray<Variant.Version>
): Variant.Versioned<Kind, Stored, Written> => {
  if (!validKind.test(kind)) refuse(kind, "a kind is 1 to 128 printable characters and does not end in @ and a number")
  if (versions.length === 0) refuse(kind, "it needs a version")
  const state = { kind, versions, writeVersion: versions.length, writeRules: [], mapping: undefined, defaults: {} }
  // The builder works on erased values; the signatures of `Versioned` are what tie each step to the one before.
  return build(state) as Variant.Versioned<Kind, Stored, Written>
}
