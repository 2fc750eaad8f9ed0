import { Issue } from "@pinwork/domain"
import { diff } from "@pinwork/domain/internal"
import { TerminalCapabilities } from "effect/cli/TerminalCapabilities"
import * as Effect from "effect/Effect"
import * as JsonPointer from "effect/JsonPointer"
import type * as Schema from "effect/Schema"
import { jsonText } from "./output.ts"

const colours = { "-": 31, "+": 32 }

const valueAt = (root: unknown, pointer: string): unknown =>
  pointer
    .split("/")
    .slice(1)
    .reduce((parent, token) => Reflect.get(Object(parent), JsonPointer.unescapeToken(token)), root)

/** The changes from one document to another, for people: a line for each value that goes, and each that comes. */
export const changes = (from: Schema.Json, to: Schema.Json): Effect.Effect<ReadonlyArray<string>> =>
  Effect.map(TerminalCapabilities, ({ canColor }) => {
    const line = (sign: "-" | "+", path: string, value: unknown) => {
      const text = `${sign} ${Issue.printable(path)}: ${jsonText(value, 2).replaceAll("\n", `\n${sign} `)}`
      return canColor ? `\x1b[${colours[sign]}m${text}\x1b[0m` : text
    }
    // Items leave an array from its end, so every path holds in `from` itself.
    return diff(from, to).flatMap((step) => [
      ...(step.op === "add" ? [] : [line("-", step.path, valueAt(from, step.path))]),
      ...(step.op === "remove" ? [] : [line("+", step.path, step.value)])
    ])
  })
