import * as Schema from "effect/Schema"
import * as Issue from "./Issue.ts"

// Where the document sits in a larger request. Absent when it stands alone.
const at = Schema.optionalKey(Schema.String)

// Where the name stands, when that is in a list of kinds and not in a document.
const path = Schema.optionalKey(Schema.String)

const quote = (text: string): string =>
  Issue.printable(JSON.stringify(text.length > 128 ? `${text.slice(0, 128)}…` : text))

/** A document does not fit its kind and version. Lists every fault. */
export class InvalidDocument extends Schema.TaggedError<InvalidDocument>()("InvalidDocument", {
  issues: Schema.Array(Issue.Issue)
}) {
  override get message(): string {
    return `Invalid document: ${Issue.summarize(this.issues)}`
  }
}

/** A document names a kind that the sum does not have. */
export class UnknownKind extends Schema.TaggedError<UnknownKind>()("UnknownKind", {
  kind: Schema.String,
  known: Schema.Array(Schema.String),
  at,
  path
}) {
  override get message(): string {
    const known = this.known.length === 0 ? "there are no kinds here" : `use one of ${this.known.join(", ")}`
    return `Unknown kind ${quote(this.kind)}: ${known}`
  }

  get issues(): ReadonlyArray<Issue.Issue> {
    return [{ path: this.path ?? `${this.at ?? ""}/kind`, message: this.message }]
  }
}

/** A document names a version that its variant does not have, usually because newer code wrote it. */
export class UnknownVersion extends Schema.TaggedError<UnknownVersion>()("UnknownVersion", {
  kind: Schema.String,
  version: Schema.Number,
  latest: Schema.Int,
  at,
  path
}) {
  override get message(): string {
    const known = this.latest === 1 ? "version 1" : `a version from 1 to ${this.latest}`
    return `Unknown version ${this.version} of ${quote(this.kind)}: use ${known}`
  }

  get issues(): ReadonlyArray<Issue.Issue> {
    return [{ path: this.path ?? `${this.at ?? ""}/version`, message: this.message }]
  }
}

/** A document, result or request is larger than its limit. Both are in bytes. */
export class TooLarge extends Schema.TaggedError<TooLarge>()("TooLarge", {
  size: Schema.Int,
  limit: Schema.Int,
  at,
  /** What has that size, when it is more than what was sent. */
  of: Schema.optionalKey(Schema.String)
}) {
  override get message(): string {
    return `Too large: ${this.size} bytes${this.of === undefined ? "" : ` in ${this.of}`}, where the limit is ${this.limit}`
  }

  get issues(): ReadonlyArray<Issue.Issue> {
    return [{ path: this.at ?? "", message: this.message }]
  }
}

/** Every way a document can be refused. Each has `issues`. */
export type DocumentError = InvalidDocument | UnknownKind | UnknownVersion | TooLarge

/** Moves an error's paths under a JSON Pointer, such as `/items/3/payload`. */
export const prefixError = (error: DocumentError, path: string): DocumentError => {
  if (error._tag === "InvalidDocument") return new InvalidDocument({ issues: Issue.prefix(error.issues, path) })
  const at = path + (error.at ?? "")
  switch (error._tag) {
    case "UnknownKind":
      return new UnknownKind({ kind: error.kind, known: error.known, at })
    case "UnknownVersion":
      return new UnknownVersion({ kind: error.kind, version: error.version, latest: error.latest, at })
    case "TooLarge":
      return new TooLarge({ size: error.size, limit: error.limit, at })
  }
}
