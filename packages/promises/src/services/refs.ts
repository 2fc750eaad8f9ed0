import type { Rollout, Sum } from "@pinwork/domain"
import { type ReadRefOptions, Refs, type RolloutOptions } from "@pinwork/store"
import { anywhere, type Methods, offer, stream } from "../internal/offer.ts"
import type { Plain } from "../Plain.ts"

/** How `Refs` is offered. */
export const refs = offer(Refs, {
  rollout: { ...anywhere, value: 2 },
  rolloutAddress: anywhere,
  rollback: anywhere,
  rolloutRequest: anywhere,
  get: anywhere,
  getDocument: anywhere,
  watch: stream,
  list: anywhere,
  history: anywhere,
  remove: anywhere
})

/** A ref's newest rollout, with the value that it points to. */
export interface RefOf<Value> extends Plain<Rollout.Head> {
  readonly value: Value
}

/** Names that point to configs. Every move is a numbered rollout, and `expect` makes it a compare-and-swap. */
export interface RefMethods extends Methods<typeof refs, "rollout" | "get" | "watch"> {
  /** Stores a value and moves a ref to it, in one transaction. */
  rollout<Configs extends Sum.Any>(
    configs: Configs,
    ref: string,
    value: NoInfer<Sum.Input<Configs>>,
    options?: RolloutOptions
  ): Promise<Plain<Rollout.Rollout>>
  /** A ref with its config, upgraded. */
  get<Configs extends Sum.Any>(
    configs: Configs,
    ref: string,
    options?: ReadRefOptions
  ): Promise<RefOf<Sum.Type<Configs>>>
  /** The ref's config now, and whenever it changes. It rides out an outage, and passes over a config that does not decode. */
  watch<Configs extends Sum.Any>(
    configs: Configs,
    ref: string,
    options?: ReadRefOptions
  ): AsyncIterable<RefOf<Sum.Type<Configs>>>
}
