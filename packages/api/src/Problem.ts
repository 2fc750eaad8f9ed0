import { Address, Event, Issue } from "@pinwork/domain"
import * as Data from "effect/Data"
import * as HttpApiSchema from "effect/http-api/HttpApiSchema"
import * as Schema from "effect/Schema"
import * as SchemaTransformation from "effect/SchemaTransformation"
import * as String from "effect/String"

const statuses = {
  "invalid-request": 400,
  "invalid-document": 400,
  "unknown-kind": 400,
  "unknown-version": 400,
  unauthenticated: 401,
  forbidden: 403,
  "not-found": 404,
  "method-not-allowed": 405,
  "request-timeout": 408,
  conflict: 409,
  "ref-moved": 409,
  "configs-missing": 409,
  "digest-collision": 409,
  "lease-lost": 409,
  "cursor-expired": 410,
  "precondition-failed": 412,
  "too-large": 413,
  "unsupported-media-type": 415,
  overloaded: 429,
  internal: 500,
  unavailable: 503
} as const

const titles: Record<(typeof statuses)[Problem.Code], string> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  408: "Request Timeout",
  409: "Conflict",
  410: "Gone",
  412: "Precondition Failed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable"
}

const Details = Schema.Struct({
  detail: Schema.String.annotate({ description: "What went wrong, and what to do about it." }),
  issues: Schema.optionalKey(Schema.Array(Issue.Issue).annotate({ description: "Every fault in the input." })),
  missing: Schema.optionalKey(Schema.Array(Address.Address).annotate({ description: "With configs-missing." })),
  actual: Schema.optionalKey(Schema.Int.annotate({ description: "With ref-moved: the ref's current rollout." })),
  oldest: Schema.optionalKey(Event.Position.annotate({ description: "With cursor-expired: the earliest cursor." }))
})

/**
 * A refusal by the server, as RFC 9457 problem details. Its tag is its `code`, so that
 * `Effect.catchTag("ref-moved", …)` handles that refusal and leaves the others in the type.
 */
export class Problem<Code extends Problem.Code = Problem.Code> extends Data.Error<typeof Details.Type> {
  readonly _tag: Code
  readonly code: Code

  constructor(code: Code, details: typeof Details.Type) {
    super(details)
    this._tag = this.code = code
    this.name = "Problem"
    this.message = details.detail
  }

  /** Whether an error is a refusal by the server, as opposed to a failure to reach it. */
  static is(error: unknown): error is Problem {
    return error instanceof Problem
  }

  get status(): number {
    return statuses[this.code]
  }

  /** The body of the response. */
  override toJSON(): Problem.Body<Code> {
    const { code, detail, issues, missing, actual, oldest } = this
    return {
      type: "about:blank",
      title: titles[statuses[code]],
      status: this.status,
      code,
      detail,
      ...(issues && { issues }),
      ...(missing && { missing }),
      ...(actual !== undefined && { actual }),
      ...(oldest && { oldest })
    }
  }
}

export declare namespace Problem {
  /** The stable name of a kind of refusal. */
  export type Code = keyof typeof statuses

  /** One `Problem` type for each code. */
  export type Of<C extends Code> = C extends unknown ? Problem<C> : never

  /** A problem as it travels. */
  export type Body<C extends Code> = typeof Details.Type & {
    readonly type: string
    readonly title: string
    readonly status: number
    readonly code: C
  }
}

/** The schema of the response that carries one code. */
export const problem = <const Code extends Problem.Code>(code: Code): Schema.Codec<Problem<Code>, unknown> =>
  Schema.Struct({
    type: Schema.String,
    title: Schema.String,
    status: Schema.Int,
    code: Schema.Literal(code),
    ...Details.fields
  })
    .annotate({ identifier: `${String.pascalCase(code)}Problem`, description: code })
    .pipe(
      Schema.decodeTo(
        Schema.declare((value): value is Problem<Code> => Problem.is(value) && value.code === code),
        SchemaTransformation.transform({
          decode: ({ type: _type, title: _title, status: _status, code: _code, ...details }) =>
            new Problem(code, details),
          encode: (problem) => problem.toJSON()
        })
      ),
      HttpApiSchema.status(statuses[code]),
      HttpApiSchema.asJson({ contentType: "application/problem+json" })
    )
