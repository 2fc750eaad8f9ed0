import * as Schema from "effect/Schema"

/** The fields that name a Worker. */
export const worker = {
  workerName: Schema.String.check(
    Schema.isPattern(/^[a-z0-9_][a-z0-9_-]{0,254}$/u, {
      expected: 'at most 255 lower-case letters, digits, "_" and "-", not starting with "-"'
    })
  ),
  accountId: Schema.String.check(Schema.isPattern(/^[0-9a-f]{32}$/u, { expected: "32 lower-case hex digits" }))
}

/** A Worker, by its name and account. */
export type Worker = Schema.Struct.Type<typeof worker>

/** Whether two parts of a service are one Worker. */
export const isSameWorker = (a: Worker, b: Worker): boolean =>
  a.workerName === b.workerName && a.accountId === b.accountId
