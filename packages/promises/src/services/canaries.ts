import type { Canary, Sum } from "@pinwork/domain"
import { Canaries, type StartCanaryOptions } from "@pinwork/queue"
import { anywhere, type Methods, offer } from "../internal/offer.ts"
import type { Plain } from "../Plain.ts"

/** How `Canaries` is offered. */
export const canaries = offer(Canaries, {
  start: { ...anywhere, value: 2 },
  startAddress: anywhere,
  startRequest: anywhere,
  get: anywhere,
  list: anywhere,
  promote: anywhere,
  abort: anywhere,
  report: anywhere
})

/** Tries a config on a share of a ref's work. Maintenance then promotes it, or takes it and its jobs back. */
export interface CanaryMethods extends Methods<typeof canaries, "start"> {
  /** Stores a value and starts a canary of it. The ref stays where it is until the promotion. */
  start<Configs extends Sum.Any>(
    configs: Configs,
    ref: string,
    value: NoInfer<Sum.Input<Configs>>,
    options?: StartCanaryOptions
  ): Promise<Plain<Canary.Canary>>
}
