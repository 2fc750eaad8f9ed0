import * as Schema from "effect/Schema"

/** The schema could not be brought up to date. The release that was running works with it as before. */
export class MigrationError extends Schema.TaggedError<MigrationError>()("MigrationError", {
  migration: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `Migration ${this.migration} ${this.reason}`
  }
}
