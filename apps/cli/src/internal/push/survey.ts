import { Address, Limits } from "@pinwork/domain"
import { DocumentFile, type FileError, RefFolder } from "@pinwork/files"
import * as Effect from "effect/Effect"
import { CommandError } from "../CommandError.ts"
import { count } from "../output.ts"

/** What a folder holds. It keeps no document, so its size does not depend on theirs. */
export interface Survey {
  readonly refs: ReadonlyMap<string, { readonly file: string; readonly address: Address.Address }>
  readonly errors: ReadonlyArray<FileError>
  /** Reads one of its files again. */
  readonly read: (file: string) => Effect.Effect<DocumentFile.DocumentFile, FileError>
}

/** Reads and hashes every file of a folder, and gathers what is wrong with any. */
export const survey = Effect.fnUntraced(function* (
  { folder, dataOf }: { readonly folder: string } & Pick<DocumentFile.Options, "dataOf">,
  algorithm: Address.Algorithm,
  show: (progress: string) => void
): Effect.fn.Return<Survey, FileError | CommandError> {
  const { files, errors } = yield* RefFolder.scan(folder)
  if (files.size + errors.length === 0) {
    return yield* new CommandError({ message: `${folder} has no .json, .jsonc, .yaml, .yml or .toml file` })
  }
  if (files.size > Limits.manifestRefs) {
    const message = `${folder} has ${count(files.size, "file")}, and one push moves at most ${count(Limits.manifestRefs, "ref")}`
    return yield* new CommandError({ message })
  }

  const read: Survey["read"] = (file) => DocumentFile.read(file, { dataOf })
  const hasher = yield* Address.hasher
  const [refs, unreadable] = yield* Effect.partition(files, ([ref, file], index) =>
    Effect.map(read(file), ({ canonical }) => {
      show(`Hashing ${index + 1} of ${files.size} files`)
      return [ref, { file, address: hasher.address(algorithm, canonical) }] as const
    })
  )
  return { refs: new Map(refs), errors: [...errors, ...unreadable], read }
})
