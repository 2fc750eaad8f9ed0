import { type Document, Sum, UnknownKind, UnknownVersion } from "@pinwork/domain"
import * as Result from "effect/Result"
import { allOf, type Known } from "../claim.ts"

/** What a remote worker knows, and how it wants each document. */
export interface RemoteKinds {
  readonly known: Known
  readonly read: (document: Document.Document) => Result.Result<Document.Document, Sum.Mismatch>
}

/** Reads a list of `Kind` and `Kind@2`, which is at `path` in its request. No list means the whole sum. */
export const parseKinds = (
  sum: Sum.Any,
  names: ReadonlyArray<string> | undefined,
  path: string
): Result.Result<RemoteKinds, UnknownKind | UnknownVersion> => {
  const all = allOf(sum)
  const known = new Map(names === undefined ? all : [])
  const upgradeTo = new Map<string, number>()

  for (const [index, name] of (names ?? []).entries()) {
    const [, kind = name, digits] = /^(.*)@(\d+)$/s.exec(name) ?? []
    const latest = all.get(kind)
    if (latest === undefined)
      return Result.fail(new UnknownKind({ kind, known: [...all.keys()], path: `${path}/${index}` }))
    const version = digits === undefined ? latest : Number(digits)
    if (version < 1 || version > latest) {
      return Result.fail(new UnknownVersion({ kind, version, latest, path: `${path}/${index}` }))
    }
    known.set(kind, version)
    if (digits === undefined) upgradeTo.delete(kind)
    else upgradeTo.set(kind, version)
  }

  return Result.succeed({
    known,
    read: (document) => {
      const version = upgradeTo.get(document.kind)
      return version === undefined
        ? Result.map(Sum.decode(sum, document), () => document)
        : Sum.upgrade(sum, document, version)
    }
  })
}
