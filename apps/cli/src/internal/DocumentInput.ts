/** The argument that names a document's file, for the commands that take one. */
import type { DocumentFile, FileError } from "@pinwork/files"
import type * as Command from "effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Input from "./Input.ts"
import * as Value from "./Value.ts"

/** `--kind` */
export const dataOf = Input.explicitFlag("kind", Value.shape, "Read files as they are, as the data of this kind")

/** Nest this in a command's inputs, and hand what it parses to `read`. */
export const inputs = {
  file: Input.argument("file", Value.text("FILE"), "A document in JSON, YAML or TOML, or - for standard input"),
  format: Input.flag("format", Value.choice(["json", "yaml", "toml"]), "The format, if the extension does not say"),
  dataOf
}

/** Reads the document. */
export const read = ({
  file,
  ...options
}: Command.Command.Config.Infer<typeof inputs>): Effect.Effect<DocumentFile.DocumentFile, FileError> =>
  Effect.flatMap(
    Effect.promise(() => import("@pinwork/files")),
    ({ DocumentFile }) => DocumentFile.read(file, options)
  )
