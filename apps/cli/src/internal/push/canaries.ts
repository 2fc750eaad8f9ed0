/** What `--canary` makes of a push. */
import type { Address } from "@pinwork/domain"
import * as Effect from "effect/Effect"
import { randomUUID } from "node:crypto"
import { type Plan, toRequest } from "../canary/flags.ts"
import type { Api } from "../ClientFlags.ts"
import { CommandError } from "../CommandError.ts"
import { patiently } from "./upload.ts"

/** Where to start canaries, and how. */
export interface Options {
  readonly app: string
  readonly canary: boolean
  readonly plan: Plan
  readonly wait: boolean
  readonly message: string | undefined
}

const callsAtOnce = { concurrency: 8 }

/** Refuses a canary's flags without `--canary`, since the push would then move every ref at once. */
export const checkFlags = ({ canary, plan, wait }: Options): Effect.Effect<void, CommandError> =>
  !canary && (wait || Object.values(plan).some((given) => given !== undefined))
    ? Effect.fail(
        new CommandError({ message: "--wait, --steps, --step-time, --step-successes and --deadline need --canary" })
      )
    : Effect.void

/**
 * Starts a canary for each of these refs that exists. One that is running with the same candidate is taken as it is,
 * so a push is safe to repeat. One with another candidate stops the push before anything has changed.
 */
export const startAll = Effect.fnUntraced(function* (
  api: Api,
  { app, plan, message }: Options,
  addresses: Readonly<Record<string, Address.Address>>,
  refs: ReadonlyArray<string>
) {
  const wanted = new Set(refs)
  const changed = Object.entries(addresses).filter(([ref]) => wanted.has(ref))
  const look = ([ref, address]: (typeof changed)[number]) =>
    // The history says whether the ref exists. Its canaries cannot, since they outlive it.
    patiently(api.refs.history({ params: { app, ref }, query: { limit: 1 } })).pipe(
      Effect.andThen(patiently(api.canaries.list({ params: { app, ref }, query: { limit: 1 } }))),
      Effect.map(({ items }) => [{ ref, address, running: items.find(({ state }) => state === "running") }]),
      Effect.catchTag("not-found", () => Effect.succeed([]))
    )
  const found = (yield* Effect.forEach(changed, look, callsAtOnce)).flat()
  const busy = found.filter(({ address, running }) => running !== undefined && running.candidate !== address)
  if (busy.length > 0) {
    const details = busy.map(({ ref }) => `pinwork canary abort ${ref}`)
    return yield* new CommandError({
      message: "Nothing was changed, since other canaries are running. Wait, or run:",
      details
    })
  }

  const start = ({ ref, address }: (typeof found)[number]) =>
    patiently(
      api.canaries.start({
        params: { app, ref },
        payload: { ...toRequest(plan, message), address },
        headers: { "idempotency-key": randomUUID() }
      })
    )
  return yield* Effect.forEach(
    found,
    (each) => (each.running ? Effect.succeed(each.running) : start(each)),
    callsAtOnce
  )
})
