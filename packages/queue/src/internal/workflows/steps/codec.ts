/** Takes a step's result to the JSON that is saved, and that JSON to what the handler is given. */
import { Issue, Workflow } from "@pinwork/domain"
import { describeError } from "@pinwork/domain/internal"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { FailForGood } from "../../../Outcome.ts"
import { toJson } from "../../settle/Settlement.ts"
import type { StepSchema } from "../WorkflowMethods.ts"
import { toText } from "./values.ts"

const isEffectSchema = (schema: StepSchema): schema is Schema.Codec<unknown, unknown> => Schema.isSchema(schema)

const misfit = (what: string, issues: ReadonlyArray<Issue.Issue>) =>
  new Workflow.InvalidStep({ message: `${what} does not fit its schema: ${Issue.summarize(issues)}` })

/** Another attempt would only do the work again, and fail to save it again. */
export const unsavable = (what: string, error: unknown): FailForGood =>
  new FailForGood({ message: `${what} cannot be saved. ${describeError(error)}` })

/** The text to save for a result. `what` starts the sentence of an error. */
export const encode = Effect.fnUntraced(function* (what: string, result: unknown, schema: StepSchema | undefined) {
  const encoded =
    schema !== undefined && isEffectSchema(schema)
      ? yield* Effect.mapError(Schema.encodeUnknownEffect(Schema.toCodecJson(schema))(result), ({ issue }) =>
          misfit(what, Issue.fromSchema(issue, result))
        )
      : result
  const text = Result.flatMap(
    Result.try(() => toJson(encoded)),
    (json) => toText(json, "")
  )
  return Result.isSuccess(text) ? text.success : yield* unsavable(what, text.failure)
})

/** The value of a saved text. A first run goes through this too, so that it gives what a replay will. */
export const decode = Effect.fnUntraced(function* (what: string, text: string, schema: StepSchema | undefined) {
  const json: unknown = JSON.parse(text)
  if (schema === undefined) return json
  if (isEffectSchema(schema)) {
    return yield* Effect.mapError(Schema.decodeUnknownEffect(Schema.toCodecJson(schema))(json), ({ issue }) =>
      misfit(what, Issue.fromSchema(issue, json))
    )
  }
  const checked = yield* Effect.promise(async () => schema["~standard"].validate(json))
  if (checked.issues === undefined) return checked.value
  const keyOf = (part: PropertyKey | { readonly key: PropertyKey }) => (Predicate.isPropertyKey(part) ? part : part.key)
  return yield* misfit(
    what,
    checked.issues.map(({ path = [], message }) => Issue.at(Array.from(path, keyOf), message))
  )
})
