import type * as Schema from "effect/Schema"

/** A document's data in one version, as stored and as decoded. */
export interface Reading {
  readonly version: number
  readonly data: Schema.Json
  readonly value: unknown
}
