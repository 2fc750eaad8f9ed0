import type { Variant } from "@pinwork/domain"
import type * as SchemaAST from "effect/SchemaAST"
import { schemaNodes } from "../schemaNodes.ts"
import { defaultsOf } from "./standardRules.ts"

const filtersOf = (check: SchemaAST.Check<never>): ReadonlyArray<SchemaAST.Check<never>> =>
  check._tag === "FilterGroup" && check.annotations?.toJsonSchema === undefined
    ? check.checks.flatMap(filtersOf)
    : [check]

const jsonTypes: Partial<Record<SchemaAST.AST["_tag"], "string" | "number" | "array" | "object">> = {
  String: "string",
  Number: "number",
  Arrays: "array",
  Objects: "object"
}

/** Effect marks an approximation, such as a pattern without the `u` flag, by giving a pair. */
const isExact = ({ annotations }: SchemaAST.Check<never>, ast: SchemaAST.AST): boolean =>
  annotations?.toJsonSchema !== undefined &&
  annotations.representation?.schemas === undefined &&
  !Array.isArray(annotations.toJsonSchema({ type: jsonTypes[ast._tag], schemas: [] }))

const nameOf = ({ annotations }: SchemaAST.Check<never>): string => {
  if (annotations?.representation === undefined) return "custom filter"
  const { id, payload } = annotations.representation
  return `${id.replace("effect/schema/", "")}${payload === null ? "" : ` ${JSON.stringify(payload)}`}`
}

/**
 * Names, by field, the checks of an Effect Schema that its JSON Schema leaves out or only approximates. Without these, a
 * filter added to a locked version would go unseen. What a custom filter does inside, only samples can show.
 */
export const hiddenRules = (version: Variant.StoredShape): Readonly<Record<string, ReadonlyArray<string>>> => {
  const rules = new Map<string, Array<string>>()
  for (const { ast, path, isStored } of schemaNodes(version)) {
    const hidden = (ast.checks ?? []).flatMap(filtersOf).filter((check) => !isStored || !isExact(check, ast))
    if (hidden.length > 0) rules.set(path, [...(rules.get(path) ?? []), ...hidden.map(nameOf)].sort())
  }
  for (const [path, rule] of defaultsOf(version)) rules.set(path, [...(rules.get(path) ?? []), rule].sort())
  return Object.fromEntries(rules)
}
