/** What goes wrong when a program has another version of Effect, and so a second copy of it, beside Pinwork's. */
import * as Redacted from "effect/Redacted"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as SchemaAST from "effect/SchemaAST"
import { getCurrentVersion } from "effect/Version"

const advice = `Install effect@${getCurrentVersion()}, which Pinwork uses`

/** What every node of this copy's schemas inherits from. */
const ownNode: object = Object.getPrototypeOf(Object.getPrototypeOf(SchemaAST.string))

/**
 * Why a schema cannot be used, if it cannot. Before 4.1.3 each copy of Effect had its own marks for a value that is
 * missing or unchanged, so together they refuse data that is valid.
 */
export const faultOfSchema = (schema: unknown): string | undefined => {
  if (!Schema.isSchema(schema) || Object.prototype.isPrototypeOf.call(ownNode, schema.ast)) return undefined
  const probe = Schema.Struct({ absent: Schema.optionalKey(Schema.toType(schema)) })
  // A recursive schema throws if it is looked into before all of it is declared.
  const agrees = Result.try(() => Result.isSuccess(Schema.decodeUnknownResult(probe)({})))
  return Result.getOrElse(agrees, () => true)
    ? undefined
    : `its schema comes from a version of Effect before 4.1.3, which Pinwork cannot read. ${advice}`
}

/** A secret's text. Only the copy of Effect that redacted it can read it, so any other's is refused with the reason. */
export const reveal = (secret: string | Redacted.Redacted): string => {
  try {
    return typeof secret === "string" ? secret : Redacted.value(secret)
  } catch (cause) {
    throw new TypeError(`A Redacted value was wiped, or comes from another version of Effect. ${advice}`, { cause })
  }
}
