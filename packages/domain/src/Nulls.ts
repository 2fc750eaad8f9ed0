/** Generated clients send null for a field that was not set. In a request, that is the same as leaving it out. */
import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as SchemaAST from "effect/SchemaAST"

const marker = "pinwork/refusesNull"

/**
 * Keeps null refused in a field, or in every field of a struct. It is for a field whose absence lifts a guard or widens
 * a filter, where a variable that was never set must not pass for a choice.
 */
export const refused = <S extends Schema.Top>(schema: S): S["Rebuild"] => schema.annotate({ [marker]: true })

// An annotation is put on a schema's last check, if it has one, and more checks may have followed.
const isMarked = (ast: SchemaAST.AST): boolean =>
  [ast, ...(ast.checks ?? [])].some(({ annotations }) => annotations?.[marker] === true)

/** A schema, with the members of its unions and the forms that it is decoded from. */
const formsOf = (ast: SchemaAST.AST): ReadonlyArray<SchemaAST.AST> => [
  ast,
  ...[...(SchemaAST.isUnion(ast) ? ast.types : []), ...(ast.encoding ?? []).map(({ to }) => to)].flatMap(formsOf)
]

const signaturesOf = (forms: ReadonlyArray<SchemaAST.AST>): ReadonlyArray<SchemaAST.PropertySignature> =>
  forms.filter(SchemaAST.isObjects).flatMap(({ propertySignatures }) => propertySignatures)

// In JSON, `Schema.optional` itself reads null as undefined, and would let it through.
const assertRefuses = (forms: ReadonlyArray<SchemaAST.AST>): undefined => {
  if ([...forms, ...signaturesOf(forms).flatMap(({ type }) => formsOf(type))].some(SchemaAST.isUndefined)) {
    throw new TypeError("A field that refuses null must be Schema.optionalKey, not Schema.optional")
  }
}

const keepsNull = (ast: SchemaAST.AST): boolean => formsOf(ast).some(isMarked) || Schema.is(Schema.make(ast))(null)

type Drop = (json: unknown) => unknown

/** How to drop the nulls of a value that is to fit one of these schemas. Undefined if it can have none to drop. */
const compile = (asts: ReadonlyArray<SchemaAST.AST>): Drop | undefined => {
  const forms = asts.flatMap(formsOf)
  if (forms.length === 0) return undefined
  if (forms.some(isMarked)) return assertRefuses(forms)
  const inItem = compile(forms.filter(SchemaAST.isArrays).flatMap(({ rest }) => rest))
  const byName = Arr.groupBy(signaturesOf(forms), ({ name }) => String(name))
  const fields = Object.entries(byName).flatMap(([name, declared]) => {
    const types = declared.map(({ type }) => type)
    const isDropped = types.some(SchemaAST.isOptional) && !types.some(keepsNull)
    const inside = compile(types)
    return isDropped || inside !== undefined ? [{ name, isDropped, inside }] : []
  })
  if (inItem === undefined && fields.length === 0) return undefined

  return (json) => {
    if (Array.isArray(json)) return inItem === undefined ? json : json.map(inItem)
    if (!Predicate.isObject(json)) return json
    const copy = { ...json }
    for (const { name, isDropped, inside } of fields) {
      if (isDropped && copy[name] === null) delete copy[name]
      else if (inside !== undefined && Object.hasOwn(copy, name)) copy[name] = inside(copy[name])
    }
    return copy
  }
}

const compiled = new WeakMap<SchemaAST.AST, Drop | undefined>()

/** JSON without the optional fields of a schema that are null, unless null has a meaning there or is `refused`. */
export const drop = ({ ast }: { readonly ast: SchemaAST.AST }, json: unknown): unknown => {
  if (!compiled.has(ast)) compiled.set(ast, compile([ast]))
  return compiled.get(ast)?.(json) ?? json
}
