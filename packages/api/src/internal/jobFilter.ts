import { Issue, Job, StrictJson } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"

// `JSON.parse` would hide a repeated key and round a large integer, and so search for something else.
const fromText = SchemaTransformation.transformEffect<Schema.Json, string>({
  decode: (text) =>
    Effect.mapError(
      Effect.fromResult(StrictJson.parse(text)),
      ({ issues }) => new SchemaIssue.InvalidValue({ message: `Expected JSON: ${Issue.summarize(issues)}` }, text)
    ),
  encode: (data) => Effect.succeed(JSON.stringify(data))
})

const DataText = Schema.String.annotate({
  description: 'JSON that the payload\'s data must contain, such as `{"customer":7}`.'
}).pipe(Schema.decodeTo(Job.Filter.fields.data.schema.members[0], fromText))

/** The query parameters that filter a list of jobs. */
export const jobFilter = { ...Job.Filter.fields, data: Schema.optional(DataText) }
