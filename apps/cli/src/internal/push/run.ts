import type { DocumentFile, FileError } from "@pinwork/files"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type { Plan } from "../canary/flags.ts"
import { report } from "../canary/show.ts"
import { requirePromoted, untilEnded } from "../canary/wait.ts"
import { changes } from "../changes.ts"
import type { Api } from "../ClientFlags.ts"
import { CommandError } from "../CommandError.ts"
import { count, print } from "../output.ts"
import { progress } from "../progress.ts"
import { table } from "../table.ts"
import * as Canaries from "./canaries.ts"
import * as Prune from "./prune.ts"
import { type Survey, survey } from "./survey.ts"
import { patiently, upload } from "./upload.ts"

/** What to push, where, and how to tell. */
export interface Options extends Pick<DocumentFile.Options, "dataOf"> {
  readonly folder: string
  readonly app: string
  readonly message: string | undefined
  readonly prune: boolean
  readonly canary: boolean
  readonly plan: Plan
  readonly wait: boolean
  readonly dryRun: boolean
  readonly json: boolean
}

const refuse = (errors: ReadonlyArray<FileError>): CommandError =>
  new CommandError({
    message: `No ref was moved, because of ${count(errors.length, "bad file")}:`,
    details: errors.toSorted((a, b) => (a.file < b.file ? -1 : 1)).flatMap(({ message }) => message.split("\n"))
  })

const synchronize = Effect.fnUntraced(function* (api: Api, options: Options) {
  const show = yield* progress
  const params = { app: options.app }
  const { hash } = yield* patiently(api.apps.get({ params })).pipe(
    Effect.catchTag(
      "not-found",
      ({ detail }) => new CommandError({ message: `${detail} (pinwork apps create ${params.app})` })
    )
  )
  const found = yield* survey(options, hash, show)
  const refs = Object.fromEntries([...found.refs].map(([ref, { address }]) => [ref, address]))

  const attempt = Effect.gen(function* () {
    const { buckets, changed } = yield* patiently(api.manifests.plan({ params, payload: { refs } }))
    // The readable files go up even when others are not, since only the server can say what is wrong with them.
    const errors = [...found.errors, ...(yield* upload(api, options, found, buckets, show))]
    if (errors.length > 0) return yield* refuse(errors)

    const planned = { found, uploaded: buckets.flat().length, changed, rollouts: [], canaries: [] }
    if (options.dryRun || changed.length === 0) return planned
    const canaries = options.canary ? yield* Canaries.startAll(api, options, refs, changed) : []
    const tried = new Set(canaries.map(({ ref }) => ref))
    const payload = {
      refs: Object.fromEntries(Object.entries(refs).filter(([ref]) => !tried.has(ref))),
      ...(options.message && { message: options.message })
    }
    const { rollouts } = yield* patiently(api.manifests.commit({ params, payload, headers: {} }))
    return { ...planned, changed: rollouts.map(({ ref }) => ref), rollouts, canaries }
  })
  // A config that the plan found can be collected before the commit. The next plan asks for it.
  return yield* Effect.retry(attempt, { while: ({ _tag }) => _tag === "configs-missing", times: 3 })
}, Effect.scoped)

const preview = Effect.fnUntraced(function* (api: Api, app: string, { refs, read }: Survey, ref: string) {
  const { document } = yield* read(refs.get(ref)?.file ?? ref)
  const current = yield* patiently(api.refs.get({ params: { app, ref }, query: {} })).pipe(
    Effect.catchTag("not-found", () => Effect.undefined)
  )
  const heading = current === undefined ? `${ref} (new)` : `${ref} (now at rollout ${current.number})`
  yield* Console.log([heading, ...(yield* changes(current?.document ?? {}, document)), ""].join("\n"))
})

/** Plans, uploads and commits a folder, and prints what that did or would do. */
export const run = Effect.fnUntraced(function* (api: Api, options: Options) {
  const { app, prune, canary, wait, dryRun, json } = options
  yield* Canaries.checkFlags(options)
  const { found, uploaded, changed, rollouts, canaries: started } = yield* synchronize(api, options)
  if (dryRun && !json) for (const ref of changed) yield* preview(api, app, found, ref)

  const gone = prune ? yield* Prune.withoutFile(api, app, found, options.dataOf?.kind) : []
  yield* Prune.show(gone, json)
  if (!dryRun) yield* Prune.remove(api, app, gone)

  const canaries = wait ? yield* untilEnded(api, app, started) : started
  if (!json) for (const each of canaries) yield* Console.log(`${report(each)}\n`)

  const result = {
    uploaded,
    changed: changed.length,
    ...(prune && { deleted: gone.length }),
    ...(canary && { canaries })
  }
  yield* print(json, result, () => {
    const [configs, moved] = [count(uploaded, "config"), `${changed.length} of ${count(found.refs.size, "ref")}`]
    const pruned = prune ? `, and ${dryRun ? "delete" : "deleted"} ${count(gone.length, "ref")}` : ""
    if (dryRun) return `Would upload ${configs} and ${canary ? "try" : "move"} ${moved}${pruned}`
    const tried = canary ? `, tried ${count(canaries.length, "ref")}` : ""
    const rows = rollouts.map(({ ref, number, address }) => [`${ref}@${number}`, address])
    return `${rows.length === 0 ? "" : `${table(["ROLLOUT", "ADDRESS"], rows)}\n\n`}Uploaded ${configs}${tried} and moved ${moved}${pruned}`
  })
  if (wait) yield* requirePromoted(canaries)
})
