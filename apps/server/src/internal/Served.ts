import type { Reading } from "@pinwork/api"
import { Catalog, type Document, Sum } from "@pinwork/domain"
import { FaultBudget } from "@pinwork/domain/internal"
import { recordKinds } from "@pinwork/queue/internal/kinds"
import * as Context from "effect/Context"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import type { SqlClient } from "effect/sql/SqlClient"
import { codes } from "./refusal.ts"
import { fingerprint } from "./responses.ts"

/** The catalog that this server validates and upgrades with. */
export class Served extends Context.Service<
  Served,
  {
    readonly catalog: Catalog.Catalog
    readonly description: Catalog.Description
    /** What an `ETag` varies with besides its body. */
    readonly variant: (upgrade: boolean) => string
  }
>()("pinwork/server/Served") {
  static layer(catalog: Catalog.Catalog): Layer.Layer<Served, never, SqlClient> {
    return Layer.sync(Served, () => {
      const description = Catalog.describe(catalog)
      const edition = fingerprint(JSON.stringify(description))
      return { catalog, description, variant: (upgrade) => `${edition}${upgrade}` }
    }).pipe(Layer.provide(Layer.effectDiscard(recordKinds(catalog.jobs))))
  }
}

interface Verdict {
  readonly latest?: Document.Document
  readonly decodeError?: Reading.DecodeError
}

/** What a sum makes of a stored document: why it does not decode, or else its newest form when that is asked for. */
export const verdict = (
  sum: Sum.Any,
  document: Document.Document,
  upgrade: boolean | undefined,
  budget: FaultBudget = new FaultBudget()
): Verdict => {
  const read = (): Result.Result<Verdict, Sum.Mismatch> =>
    Result.flatMap(Sum.decode(sum, document), () => {
      if (!upgrade) return Result.succeed({})
      const isLatest = sum.variants.some(({ kind, latest }) => kind === document.kind && latest === document.version)
      return Result.map(isLatest ? Result.succeed(document) : Sum.upgrade(sum, document), (latest) => ({ latest }))
    })
  return Result.getOrElse(budget.judge(read), ({ _tag, message, issues }) => ({
    decodeError: { code: codes[_tag], detail: message, issues }
  }))
}
