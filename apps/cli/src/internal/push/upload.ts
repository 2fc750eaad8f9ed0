import type { UploadResult } from "@pinwork/api"
import type { Address } from "@pinwork/domain"
import { FileError } from "@pinwork/files"
import * as Array from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import type { Api } from "../ClientFlags.ts"
import type { Survey } from "./survey.ts"

const bucketsAtOnce = 4

/** Waits out a busy or restarting server for about half a minute. Every step of a push is safe to repeat. */
export const patiently = <A, E extends { readonly _tag: string }>(step: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.retry(step, {
    while: (error: E) => error._tag === "overloaded" || error._tag === "unavailable",
    schedule: Schedule.jittered(Schedule.exponential("250 millis")),
    times: 7
  })

/** Puts the server's refusal in terms of one file. Copies of a document have its faults at places of their own. */
const blame = (
  { read }: Survey,
  file: string,
  { error }: Extract<UploadResult, { error: unknown }>
): Effect.Effect<FileError> => {
  const { code, detail, issues } = error
  if (code === "address-mismatch") return Effect.succeed(FileError.of(file, "It changed during the push"))
  if (issues === undefined) return Effect.succeed(FileError.of(file, detail))
  const inFile = issues.map(({ path, message }) => ({ path: path.replace(/^\/items\/\d+\/document/, ""), message }))
  return Effect.match(read(file), { onFailure: (gone) => gone, onSuccess: ({ refuse }) => refuse(inFile) })
}

/** Sends the buckets side by side, reading their files again, and gives an error for each file that is refused. */
export const upload = Effect.fnUntraced(function* (
  api: Api,
  { app, dryRun }: { readonly app: string; readonly dryRun: boolean },
  found: Survey,
  buckets: ReadonlyArray<ReadonlyArray<Address.Address>>,
  show: (progress: string) => void
) {
  const copies = Array.groupBy(found.refs.values(), ({ address }) => address)
  const total = buckets.flat().length
  const errors: Array<FileError> = []
  let sent = 0

  const send = Effect.fnUntraced(function* (bucket: ReadonlyArray<Address.Address>) {
    const items = yield* Effect.forEach(
      bucket.flatMap((address) => copies[address]?.slice(0, 1) ?? []),
      ({ file, address }) => Effect.map(found.read(file), ({ document }) => ({ document, address }))
    )
    const results = yield* patiently(api.configs.putMany({ params: { app }, query: { dryRun }, payload: { items } }))
    for (const [{ address }, result] of Array.zip(items, results.items)) {
      if ("error" in result)
        for (const { file } of copies[address] ?? []) errors.push(yield* blame(found, file, result))
    }
    show(`${dryRun ? "Checking" : "Uploading"} ${(sent += items.length)} of ${total} configs`)
  })

  yield* Effect.forEach(buckets, send, { concurrency: bucketsAtOnce, discard: true })
  return errors
})
