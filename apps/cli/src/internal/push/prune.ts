import { Limits, type Page, type Rollout } from "@pinwork/domain"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type { Api } from "../ClientFlags.ts"
import { count } from "../output.ts"
import { table } from "../table.ts"
import type { Survey } from "./survey.ts"
import { patiently } from "./upload.ts"

const callsAtOnce = 8

/** The refs that no file stands for. A folder of one kind says nothing about the refs of other kinds. */
export const withoutFile = Effect.fnUntraced(function* (
  api: Api,
  app: string,
  found: Survey,
  kind: string | undefined
) {
  const gone: Array<Rollout.Rollout> = []
  let cursor: string | undefined
  do {
    const query = { cursor, limit: Limits.pageItems }
    const page: Page.Page<Rollout.Rollout> = yield* patiently(api.refs.list({ params: { app }, query }))
    gone.push(...page.items.filter(({ ref }) => !found.refs.has(ref)))
    cursor = page.next ?? undefined
  } while (cursor !== undefined)
  if (kind === undefined) return gone

  const isOfKind = ({ ref }: Rollout.Rollout) =>
    patiently(api.refs.get({ params: { app, ref }, query: {} })).pipe(
      Effect.map(({ document }) => document.kind === kind),
      Effect.catchTag("not-found", () => Effect.succeed(false))
    )
  return yield* Effect.filter(gone, isOfKind, { concurrency: callsAtOnce })
})

/** Shows each with its address, by which its config can be rolled out again until it is collected. */
export const show = (gone: ReadonlyArray<Rollout.Rollout>, json: boolean): Effect.Effect<void> => {
  if (gone.length === 0) return Effect.void
  const rows = gone.map(({ ref, number, address }) => [`${ref}@${number}`, address])
  const text = `${count(gone.length, "ref")} to delete:\n${table(["ROLLOUT", "ADDRESS"], rows)}\n`
  return json ? Console.error(text) : Console.log(text)
}

/** Deletes them. One that has gone already is no error, so that a push is safe to repeat. */
export const remove = Effect.fnUntraced(function* (api: Api, app: string, gone: ReadonlyArray<Rollout.Rollout>) {
  const one = ({ ref }: Rollout.Rollout) =>
    Effect.catchTag(patiently(api.refs.remove({ params: { app, ref } })), "not-found", () => Effect.void)
  yield* Effect.forEach(gone, one, { concurrency: callsAtOnce, discard: true })
})
