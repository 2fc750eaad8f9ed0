import { _, type Ajv2020, type KeywordCxt } from "ajv/dist/2020.js"
import type * as Schema from "effect/Schema"
import { isObject } from "../jsonValue.ts"
import { mapSubschemas } from "../keywords.ts"

const keyword = "pinwork:countEffort"
const maxSteps = 50_000

// After each `$ref` that fails, Ajv copies all the errors that it has so far.
const errorsPerStep = 100

class Exhausted extends Error {}

/** The form of a schema in which each `$ref` that is followed counts as effort. */
export const counted = (schema: Schema.JsonObject): Schema.JsonObject => ({
  ...mapSubschemas(schema, (subschema) => (isObject(subschema) ? counted(subschema) : subschema)),
  ...("$ref" in schema && { [keyword]: true })
})

/**
 * Cuts short a search for every fault. That goes down each alternative of an `anyOf` even after its tag has ruled it
 * out, so in a recursive schema its time doubles with each level of the data.
 */
export class Effort {
  #steps = 0

  readonly #step = (errors: number): void => {
    if ((this.#steps += 1 + errors / errorsPerStep) > maxSteps) throw new Exhausted()
  }

  /** Makes an Ajv count its steps through the schemas that are `counted`. */
  watch(ajv: Ajv2020): Ajv2020 {
    const code = ({ gen, errsCount }: KeywordCxt): void =>
      void gen.code(_`${gen.scopeValue("func", { ref: this.#step })}(${errsCount})`)
    return ajv.addKeyword({ keyword, before: "$ref", trackErrors: true, code })
  }

  /** What a search finds, or undefined if it takes too many steps. */
  bounded<A>(search: () => A): A | undefined {
    this.#steps = 0
    try {
      return search()
    } catch (error) {
      if (error instanceof Exhausted) return undefined
      throw error
    }
  }
}
