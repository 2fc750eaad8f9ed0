import * as Predicate from "effect/Predicate"
import * as SchemaAST from "effect/SchemaAST"
import * as SchemaIssue from "effect/SchemaIssue"

interface Fault {
  readonly keys: ReadonlyArray<PropertyKey>
  readonly message: string
}

/** The wording of a missing field, whatever validated it. */
export const missingField = "Missing required field"

/** The wording of a field that the shape does not have, whatever validated it. */
export const unknownField = "Unknown field"

// More than a report has room for, so wording the rest would be wasted.
const maxFaults = 50_000

const jsonTypes: Partial<Record<SchemaAST.AST["_tag"], string>> = { Objects: "object", Arrays: "array" }

const standard = SchemaIssue.makeFormatterStandardSchemaV1()

const byEffect = (issue: SchemaIssue.Issue, keys: ReadonlyArray<PropertyKey>): ReadonlyArray<Fault> =>
  standard(issue).issues.map(({ path = [], message }) => ({
    keys: [...keys, ...path.map((segment) => (typeof segment === "object" ? segment.key : segment))],
    // Effect has no words for a check that was given none.
    message: message === "Expected <filter>" ? "Expected a valid value" : message
  }))

const child = (input: unknown, key: PropertyKey): unknown =>
  Predicate.hasProperty(input, key) && Object.hasOwn(input, key) ? input[key] : undefined

const members = (ast: SchemaAST.AST): ReadonlyArray<SchemaAST.AST> =>
  SchemaAST.isUnion(ast) ? ast.types.flatMap(members) : [ast]

const literalAt = (ast: SchemaAST.Objects, key: PropertyKey): SchemaAST.LiteralValue | undefined => {
  const type = ast.propertySignatures.find(({ name }) => name === key)?.type
  return type !== undefined && SchemaAST.isLiteral(type) ? type.literal : undefined
}

/** When an object matches no member of a tagged union, the fault is in its tag. */
const wrongTag = (union: SchemaAST.Union, input: unknown, keys: ReadonlyArray<PropertyKey>): Fault | undefined => {
  const objects = members(SchemaAST.toEncoded(union)).filter(SchemaAST.isObjects)
  const tag = objects[0]?.propertySignatures.find(({ name }) =>
    objects.every((member) => literalAt(member, name) !== undefined)
  )?.name
  if (tag === undefined) return undefined
  const tags = [...new Set(objects.map((member) => JSON.stringify(String(literalAt(member, tag)))))].join(" | ")
  if (!Predicate.isObject(input)) return { keys, message: `Expected an object whose ${String(tag)} is ${tags}` }
  const message = child(input, tag) === undefined ? `${missingField}: expected ${tags}` : `Expected ${tags}`
  return { keys: [...keys, tag], message }
}

/** Lists the faults in a Schema failure, each at the field a person would have to change. */
export const explain = (
  issue: SchemaIssue.Issue,
  input: unknown,
  keys: ReadonlyArray<PropertyKey> = []
): ReadonlyArray<Fault> => {
  switch (issue._tag) {
    case "Pointer":
      return explain(issue.issue, issue.path.reduce(child, input), [...keys, ...issue.path])
    case "Composite": {
      const faults: Array<Fault> = []
      for (const part of issue.issues) {
        for (const fault of explain(part, input, keys)) faults.push(fault)
        if (faults.length > maxFaults) break
      }
      return faults
    }
    case "Encoding":
      return explain(issue.issue, input, keys)
    case "MissingKey":
      return [{ keys, message: issue.annotations?.messageMissingKey ?? missingField }]
    case "UnexpectedKey":
      return [{ keys, message: unknownField }]
    case "InvalidType": {
      // Effect would give the schema's identifier, which is a name for OpenAPI and says nothing of what to send.
      const type = issue.ast.annotations?.message === undefined ? jsonTypes[issue.ast._tag] : undefined
      return type === undefined ? byEffect(issue, keys) : [{ keys, message: `Expected ${type}` }]
    }
    case "AnyOf": {
      if (issue.issues.length === 0) {
        const fault = wrongTag(issue.ast, input, keys)
        return fault === undefined ? byEffect(issue, keys) : [fault]
      }
      // The member with the fewest faults is the one that was meant; the others' faults would only mislead.
      return issue.issues
        .map((member) => explain(member, input, keys))
        .reduce((closest, faults) => (faults.length < closest.length ? faults : closest))
    }
    default:
      return byEffect(issue, keys)
  }
}
